// What a rate in symbols adds to a rate: its domain, its refusals and its notes.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { readLoop } from '../../../certificates/theorem/loop/file.js';
import { coefficientsIn, degreeIn } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Program } from '../../../language/model/program.js';
import { controls } from '../../controls.js';
import type { Overseer } from '../../engine/solution.js';
import { toDoubleOn } from '../../methods/exact.js';
import { MissingHypothesis } from '../../models/claim/search.js';
import type { Sample } from '../../search/claim/probe.js';
import type { Choice } from '../../search/rate/search.js';
import { SymbolicRateSearch } from '../../search/rate/symbolic.js';
import { sampleIn, withRemedy } from '../claim/run.js';
import { type ClaimStatement, claimStatement } from '../claim/statement.js';
import type { RateFormula, RateStatement } from './statement.js';

type Domain = Pick<ClaimStatement, 'forAll' | 'symbols'>;

/** A file that is no loop is refused as it is with numbers, before its domain is looked at. */
export function sampleOfLoop(claim: Claim, checkpoint: () => void): Sample {
  readLoop(claim.problem.source, new Map(Object.entries(claim.problem.set)));
  return sampleIn(claim, checkpoint)[0];
}

export function symbolicSearch(
  claim: Claim,
  { point }: Sample,
  choice: Choice,
  overseer: Overseer,
): SymbolicRateSearch {
  try {
    const search = new SymbolicRateSearch(claim, point.N, choice, overseer);
    // What the file assumes may leave nothing of the domain.
    if (search.claim !== claim) sampleIn(search.claim, overseer.checkpoint);
    return search;
  } catch (error) {
    throw error instanceof MissingHypothesis ? withRemedy(error, controls()) : error;
  }
}

/** The question, where no rate was proved. */
export function openStatement({ claim }: SymbolicRateSearch, program: Program): RateStatement & Domain {
  const { claim: _, from: __, ...statement } = claimStatement(claim, program, program.assumptions);
  return { ...statement, rounded: 0 };
}

/** The domain, and those numbers of the formula that no symbol and no case bears on. */
export function symbolicFields({ proof, cases }: ClaimCheck): Domain & Partial<RateFormula> {
  const [{ setting, stages }] = cases;
  const domain = { forAll: proof.forAll, symbols: setting.symbols };
  if (!stages || cases.length > 1) return domain;
  const { bound, region } = stages.goal;
  const [x, ...others] = bound.indeterminates.filter((one) => region.indeterminates.meaningOf(one).power);
  const variable = x ?? region.indeterminates.named('N');
  const degree = degreeIn(bound.top, variable) - degreeIn(bound.bottom, variable);
  const [top, bottom] = [bound.top, bound.bottom].map((p) => coefficientsIn(p, variable).filter((c) => c !== 0n));
  if (x) {
    const isPower = others.length === 0 && top.length === 1 && bottom.length === 1;
    const rho = isPower && region.indeterminates.meaningOf(x).power?.base.power(degree).constant;
    return rho ? { ...domain, rho: toDoubleOn('up', rho) } : domain;
  }
  if (degree >= 0 || bound.isZero) return domain;
  const { constant } = new Ratio(top[top.length - 1], bottom[bottom.length - 1]);
  return { ...domain, order: -degree, ...(constant && { constant: toDoubleOn('up', constant) }) };
}

export function symbolicNotes(
  { claim, checked, hasRate, unproved, sites }: SymbolicRateSearch,
  given: readonly string[],
  isFinished: boolean,
): string[] {
  const part = checked?.proof.forAll.slice(claim.forAll.length) ?? [];
  const cases = checked?.cases.findLast(({ stages }) => stages)?.setting.cases ?? [];
  const remedy = `Narrow the conditions, or give ${controls().named('claim')} to prove.`;
  return [
    ...claim.forAll.slice(given.length).map((text) => `The file assumes ${text}, so that is among the conditions.`),
    ...part.map((text) => `Only the part of the domain where ${text} was proved. Nothing is said about the rest.`),
    ...(cases.length > 0
      ? [`The proof is by cases. This potential is for ${cases.join(' and ')}, and explain prints them all.`]
      : []),
    ...(sites.all.length === 0 && !checked
      ? [
          `No point of the domain was found at which to seek a rate with numbers. A symbol must not be tied to N. ${remedy}`,
        ]
      : []),
    ...(hasRate && !checked && isFinished
      ? [
          `There is a rate at some points, and ${unproved ? `the formula ${unproved} was not proved` : 'no formula was fitted to it'}. ${remedy}`,
        ]
      : []),
  ];
}
