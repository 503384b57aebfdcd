// From a face of proofs in doubles to one exact argument, with the facts that the checker will need.

import { checkEnd, claimsOf } from '../../../certificates/theorem/claim/check.js';
import type { Direct, Fact, Inductive } from '../../../certificates/theorem/claim/proof.js';
import { LanguageError } from '../../../language/errors.js';
import { conditioned, pinned } from '../../engine/cone/points.js';
import { Polisher } from '../../engine/cone/polish.js';
import type { Face, Tick } from '../../engine/cone/reduce.js';
import { readDirect } from './cases.js';
import type { ClaimProgram } from './program.js';
import { afresh, readStages } from './reading.js';
import type { Values } from './signs/equations.js';

/** An induction's early runs are added later. */
export type Found = Omit<Inductive, 'early'> | Direct;

/** A form of proof that the language or the checker refuses is one that failed. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LanguageError)) throw error;
    return undefined;
  }
}

/** The shortest exact argument on a face that the checker accepts. */
export function argumentOn(program: ClaimProgram, whole: Face, tick: Tick, checkpoint: () => void): Found | undefined {
  const polisher = new Polisher(program, whole, tick, false);
  polisher.drop(program.potential.toReversed());
  polisher.drop(
    [...program.potential, ...program.constants.slice(1)]
      .flat()
      .reverse()
      .map((unknown) => [unknown]),
  );
  polisher.thin();
  polisher.drop(program.multipliers);
  const thinned = polisher.face;
  for (const read of [...program.constants, program.potential.flat(), program.multipliers.flat()])
    polisher.face = pinned(polisher.face, read, program.unit, tick);
  // Exact equations are slow to solve and dense to solve with, so they are the last try.
  for (const given of new Set([polisher.face, thinned, whole, undefined])) {
    const face = given ?? conditioned(whole, program.unit, tick);
    const values = face && program.solution(face, checkpoint);
    const argument = values && unlessRefused(() => withFacts(program, values, tick, checkpoint));
    if (argument) return argument;
  }
  return undefined;
}

/** The checker is run with provers at hand, and what they had to show becomes the argument's facts. */
function withFacts(program: ClaimProgram, values: Values, tick: Tick, checkpoint: () => void): Found {
  const { question } = program;
  const [argument, setting] = [program.write(values), afresh(question.setting, checkpoint)];
  if (!question.loop || !('window' in argument)) {
    const { goal, prover } = readDirect(setting, tick);
    checkEnd(goal, new Map(), argument.end, checkpoint);
    return { facts: prover.facts, ...argument };
  }
  const { stages, provers } = readStages(setting, question.loop.outline, tick);
  const { region, bound } = stages.goal;
  const gap = region.value(argument.end.weight).times(bound).minus(region.value(argument.end.offset));
  if (!region.has({ value: gap, signs: [0, 1] })) provers.end.learn(gap, program.gapReason(values) ?? '0');
  for (const check of Object.values(claimsOf(stages, { ...argument, early: [] }, checkpoint))) check();
  const all = [provers.start, provers.step, provers.end].map(({ facts }) => facts);
  const isShared = ({ holds, because }: Fact, at: number): boolean =>
    all.every((facts) => facts[at]?.holds === holds && facts[at].because === because) && !/\bN\b/.test(holds + because);
  const count = [...all[0].map(isShared), false].indexOf(false);
  const [start, step, end] = all.map((facts) => ({ facts: facts.slice(count) }));
  return {
    facts: all[0].slice(0, count),
    ...argument,
    start: { ...argument.start, ...start },
    step: { ...argument.step, ...step },
    end: { ...argument.end, ...end },
  };
}
