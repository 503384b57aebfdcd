// What a claim is about, in the file's own symbols. Values at a sample point are no part of it.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { Meter } from '../../../language/limits.js';
import { type Assumption, distinct, type Premise, type Program } from '../../../language/model/program.js';
import { type Token, tokenise } from '../../../language/syntax/tokens.js';
import { claimAssumptions } from '../../models/claim/assumptions.js';
import { Domain, orFault } from '../../search/claim/domain.js';
import { sampleOf } from '../../search/claim/probe.js';
import { type ProblemStatement, problemStatement, restOfStatement, writtenText } from '../problem/statement.js';

/** A claim, and the question that it is about. */
export interface ClaimStatement extends Pick<ProblemStatement, 'objective' | 'assumptions' | 'premises'> {
  /** An expression of the problem language that is to bound the objective. */
  readonly claim: string;
  /** The conditions on the symbols, with those that the file itself assumes of them. */
  readonly forAll: readonly string[];
  /** The claim is for every N from this one on. Without it, it is for the file's one run. */
  readonly from?: number;
  /** The parameters that the conditions name. */
  readonly symbols: readonly string[];
  /** The other parameters, if their values are given or are written in numbers alone. */
  readonly parameters: ProblemStatement['parameters'];
  /** The same as text, and each of the rest as the file's formula for it, which follows the symbols. */
  readonly exactParameters: ProblemStatement['exactParameters'];
  /** Each function and operator, with its class as the file writes it. */
  readonly classes: ProblemStatement['classes'];
}

/** The call of a class on that line, as it is written. If it is made elsewhere, its arguments are left open. */
function callOf(tokens: readonly Token[], name: string, line: number): string {
  const start = tokens.findIndex((token) => token.line === line);
  const own = restOfStatement(tokens, start);
  const calls = own.flatMap(({ text }, at) => {
    if (text !== name || own[at + 1]?.text !== '(') return [];
    let [last, depth] = [at + 1, 1];
    while (depth > 0) depth += Number(own[++last].text === '(') - Number(own[last].text === ')');
    return writtenText(own.slice(at, last + 1));
  });
  return new Set(calls).size === 1 ? calls[0] : `${name}(…)`;
}

const withoutValues = (premise: Premise): Premise =>
  premise.kind === 'mixing'
    ? { ...premise, text: premise.text.replace(/in \[.*\]/, 'between the limits given there') }
    : premise;

/** `program` is the file at a point of the domain, and `others` the file elsewhere on it. */
export function claimStatement(
  claim: Claim,
  program: Program,
  assumptions: readonly Assumption[],
  others: readonly Program[] = [],
): ClaimStatement {
  const { statements, symbols, set, isForEveryN } = new Setting(claim, new Meter());
  const tokens = tokenise(claim.problem.source);
  const sampled = problemStatement(program, claim.problem.source);
  const fixed = statements.flatMap((statement) => {
    const { name, place } = statement.kind === 'param' ? statement.name : { name: '', place: undefined };
    if (!place || symbols.includes(name) || (name === 'N' && isForEveryN)) return [];
    const at = tokens.findIndex(({ line, column }) => line === place.line && column === place.column);
    const own = restOfStatement(tokens, at + 2);
    return { name, formula: !set.has(name) && own.some(({ kind }) => kind === 'name') && writtenText(own) };
  });
  const all = [program, ...others];
  const classes = all
    .flatMap(({ members, conjugates }) => [...members, ...conjugates.filter((one) => one.label !== one.description)])
    .map(({ label, description, line }) => ({
      label,
      line,
      text: `${label} ${description.split('(')[0]}`,
      description,
    }));
  return {
    claim: claim.bound,
    forAll: claim.forAll,
    ...(isForEveryN && { from: claim.from }),
    symbols,
    parameters: Object.fromEntries(
      fixed.flatMap(({ name, formula }) => (formula ? [] : [[name, sampled.parameters[name]]])),
    ),
    exactParameters: Object.fromEntries(
      fixed.map(({ name, formula }) => {
        const exact = sampled.exactParameters[name];
        return [name, formula || (exact.includes('≈') && set.get(name)?.replace(/\s+/g, ' ')) || exact];
      }),
    ),
    objective: sampled.objective,
    classes: distinct(classes).map(({ label, description, line }) => ({
      name: label,
      class: callOf(tokens, description.split('(')[0], line),
      line,
    })),
    assumptions,
    premises: distinct(all.flatMap(({ premises }) => premises.map(withoutValues))),
  };
}

/** The theorem of a valid proof. Its cases may differ in their classes and premises, so each is looked at. */
export function provedStatement(checked: ClaimCheck, checkpoint?: () => void): ClaimStatement {
  const programs = checked.cases.flatMap((one) => {
    if (!one.stages) return one.goal.program;
    const sample = orFault(() => sampleOf(new Domain(one.setting, checkpoint), checkpoint));
    return sample && 'program' in sample ? sample.program : [];
  });
  return claimStatement(checked.proof, checked.program as Program, claimAssumptions(checked), programs);
}
