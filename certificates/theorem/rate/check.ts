// V ≤ level at the start, V′ ≤ rho·V at every step, and weight·objective ≤ V + offset at every end.

import { leading } from '../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { evaluate } from '../../../language/evaluate/evaluate.js';
import type { Program } from '../../../language/model/program.js';
import { Num } from '../../../language/numbers/number.js';
import { ONE, type Rational } from '../../../language/numbers/rational.js';
import type { Check, Checkpoint } from '../../shared/check.js';
import { number } from '../../shared/fields.js';
import { Attempts } from '../loop/attempts.js';
import { readLoop } from '../loop/file.js';
import { UNIT } from '../loop/forms.js';
import { checkIdentity, potentialIn } from '../loop/identity.js';
import { formulaAt, formulasInU, geometricAt, inU } from './formula.js';
import { atZero, degreeOf, derivativeOf, isNeverNegative, isPositive, U, vanishesOn } from './half-line.js';
import { parseRateProof } from './parse.js';
import type { RateProof } from './proof.js';
import type { Stages } from './stages.js';
import { carriedIn, stagesOf } from './stages.js';

export interface RateCheck {
  readonly valid: boolean;
  readonly checks: readonly Check[];
  readonly proof: RateProof;
  /** A rate is about its constants as rounded. */
  readonly onlyAsRounded?: readonly ['upper'];
  /** What the source means at one N, and at every N, if it can be read so. */
  readonly program?: Program;
  readonly stages?: Stages;
}

/** The ordinary evaluator reads the source with about this many rounds after the start. */
const SAMPLE_ROUNDS = 2;

function need(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw fault(otherwise);
}

/** The potential's k: at the start, before a round and after it. */
export function clockOf({ clock, start }: RateProof): [first: Ratio, before: Ratio, after: Ratio] {
  if (clock) return [inU(clock.first), inU(clock.before), inU(clock.after)];
  return [Ratio.of(start.at), Ratio.of(start.at).plus(U), Ratio.of(start.at + 1).plus(U)];
}

export function checkRateProof(json: unknown, checkpoint?: Checkpoint): RateCheck {
  const proof = parseRateProof(json);
  const { problem, rounded, window, clock, potential, start, step, end } = proof;
  const [level, rho] = [number(start.level, 'start.level'), number(step.rho, 'step.rho')];
  const attempts = new Attempts(problem.source);
  const { all: checks } = attempts;

  const set = new Map(Object.entries(problem.set));
  const read = attempts.attempt('problem: source', 'it is a problem with a loop to N', () => ({
    file: readLoop(problem.source, set),
    program: evaluate(problem.source, new Map([...set, ['N', String(start.at + SAMPLE_ROUNDS)]]), { checkpoint }),
  }));
  const stages =
    read &&
    attempts.attempt('problem: loop', 'every round is the one symbolic round, with no pole from the start on', () => {
      const carried = clock && formulaAt(clock.carried, 'k', inU(clock.before));
      const found = stagesOf(read.file, { window, at: start.at, carried }, { rounded, checkpoint });
      need(
        found.rounded.length === rounded.length,
        `the source rounds ${found.rounded.length} numbers, and the proof lists ${rounded.length}`,
      );
      return found;
    });
  if (!stages) return { valid: false, checks, proof };

  /** V in a window of a stage, times a factor. */
  const V = (part: 'start' | 'step' | 'end', view: number, factor: Ratio): Quadratic<Ratio> => {
    const k = clockOf(proof)[part === 'start' ? 0 : 1 + view];
    return addTo(
      new Map(),
      potentialIn(stages[part].forms, stages[part].views[view], potential, (text) => formulaAt(text, 'k', k)),
      factor,
    );
  };
  const minusOne = Ratio.of(-1);
  if (clock)
    attempts.attempt('clock', 'k follows the carried number, and grows as stated', () => checkClock(proof, stages));
  attempts.attempt('start', 'the potential starts at or below its level', () =>
    checkIdentity(
      stages.start.forms,
      addTo(V('start', 0, minusOne), UNIT, Ratio.of(level)),
      start,
      formulasInU(stages.start.forms.symbols.adjoined?.modulus),
      checkpoint,
    ),
  );
  attempts.attempt('step', 'no round takes the potential above rho times what it was', () =>
    checkIdentity(
      stages.step.forms,
      addTo(V('step', 0, Ratio.of(rho)), V('step', 1, minusOne), Ratio.ONE),
      step,
      formulasInU(),
      checkpoint,
    ),
  );
  attempts.attempt('end', 'the potential bounds the weighted objective', () => {
    const { forms, objective } = stages.end;
    const [weight, offset] = [end.weight, end.offset].map((text) => formulaAt(text, 'k', clockOf(proof)[1]));
    const claim = addTo(addTo(V('end', 0, Ratio.ONE), UNIT, offset), forms.scalar(objective), weight.negated());
    checkIdentity(forms, claim, end, formulasInU(), checkpoint);
  });
  attempts.attempt('bound', 'these give the stated bound for every N from the stated one on', () =>
    checkBound(proof, level, rho),
  );
  const valid = attempts.isValid;
  const result = { valid, checks, proof, program: read?.program, stages };
  return valid && rounded.length > 0 ? { ...result, onlyAsRounded: ['upper'] } : result;
}

/** By induction the carried number is `carried` at some k ≥ least, and that k is `before` at some u ≥ 0. */
function checkClock(proof: RateProof, { start, step }: Stages): void {
  const { carried, least, growth } = proof.clock as NonNullable<RateProof['clock']>;
  const [first, before, after] = clockOf(proof);
  const [low, rise] = [number(least, 'clock.least'), number(growth, 'clock.growth')].map(Ratio.of);
  const gap = (k: Ratio, actual?: Ratio): Ratio => formulaAt(carried, 'k', k).minus(actual as Ratio);
  need(
    vanishesOn(gap(first, carriedIn(start.views[0])), start.forms.symbols.adjoined?.modulus) &&
      gap(after, carriedIn(step.views[1])).isZero,
    'k does not give the carried number',
  );
  need(isNeverNegative(first.minus(low)), 'k starts below its least value');
  need(
    isNeverNegative(rise) && isNeverNegative(after.minus(before).minus(rise)),
    'a round may add less to k than stated',
  );
  need(
    atZero(low.minus(before)).sign >= 0 && degreeOf(before) > 0 && leading(before.top) > 0n,
    'some k from the least on belongs to no u ≥ 0',
  );
}

/** objective ≤ (level·rho^(N − at) + offset(k))/weight(k), where k is N, or at least a line in N. */
function checkBound({ bound, from, clock, start, end }: RateProof, level: Rational, rho: Rational): void {
  need(from >= start.at, `the induction starts at N = ${start.at}, which is after ${from}`);
  need(rho.sign > 0, 'rho is not positive');
  const rounds = Ratio.of(from - start.at).plus(U);
  const N = Ratio.of(from).plus(U);
  const scaled = Ratio.of(new Num(rho).toWholePower(BigInt(-start.at)).exact.times(level));
  const factorAt = (k: Ratio): Ratio => {
    const [weight, offset] = [end.weight, end.offset].map((text) => formulaAt(text, 'k', k));
    need(isPositive(weight), `the objective's weight is not positive for every N ≥ ${from}`);
    need(offset.isZero || rho.minus(ONE).sign === 0, 'an offset needs rho = 1');
    return scaled.plus(offset).over(weight);
  };
  const line =
    clock &&
    Ratio.of(number(clock.least, 'clock.least')).plus(rounds.times(Ratio.of(number(clock.growth, 'clock.growth'))));
  if (line)
    need(
      isNeverNegative(derivativeOf(factorAt(Ratio.of(atZero(line)).plus(U))).negated()),
      'the bound does not fall as k grows',
    );
  const stated = geometricAt(bound, 'N', N);
  need(
    (stated.base.minus(rho).sign === 0 || stated.factor.isZero) &&
      isNeverNegative(stated.factor.minus(factorAt(line ?? N))),
    `the stated bound does not follow for every N ≥ ${from}`,
  );
}
