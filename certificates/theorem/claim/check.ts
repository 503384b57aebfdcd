// A theorem in symbols. On each case of its domain V ≤ 0 at the start, V′ ≤ rho·V at every step, and
// weight·objective ≤ V + offset ≤ weight·bound at every end.

import { metered } from '../../../language/algebra/polynomial.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { fault } from '../../../language/errors.js';
import { evaluate } from '../../../language/evaluate/evaluate.js';
import { Meter } from '../../../language/limits.js';
import type { Program } from '../../../language/model/program.js';
import type { Num } from '../../../language/numbers/number.js';
import type { Check, Checkpoint } from '../../shared/check.js';
import { Attempts } from '../loop/attempts.js';
import { UNIT } from '../loop/forms.js';
import type { Reader } from '../loop/identity.js';
import { checkIdentity, potentialIn } from '../loop/identity.js';
import type { StageName } from '../loop/stages.js';
import { parseClaimProof } from './parse.js';
import type { Argument, ByCases, ClaimProof, Direct, End, Inductive } from './proof.js';
import type { Names } from './region.js';
import { quoted, Region } from './region.js';
import { Setting } from './setting.js';
import { ANY_SIGN, normalised, productSigns } from './signs.js';
import { type ClaimStages, claimStagesOf, directOf, type Goal } from './stages.js';

/** A case that is not split further, with what the checker derived from the source. */
export type CheckedCase = { readonly setting: Setting } & (
  | { readonly argument: Direct; readonly goal: Goal & { readonly program: Program }; readonly stages?: undefined }
  | { readonly argument: Inductive; readonly goal: Goal; readonly stages: ClaimStages }
);

export interface ClaimCheck {
  readonly valid: boolean;
  readonly checks: readonly Check[];
  readonly proof: ClaimProof;
  /** What the source means at the proof's point. */
  readonly program?: Program;
  /** In the order of the proof. The early runs of an induction follow it. */
  readonly cases: readonly CheckedCase[];
}

const MINUS = Ratio.of(-1);

/** Throws unless the point meets the conditions. */
export function checkPoint(setting: Setting, point: ClaimProof['point']): void {
  const { claim, symbols, meter } = setting;
  const needed = [...symbols, ...(setting.isForEveryN ? ['N'] : [])];
  if (Object.keys(point).length !== needed.length || !needed.every((name) => Object.hasOwn(point, name)))
    throw fault(`the point must give just ${needed.join(', ') || 'nothing'}`);
  const region = new Region(meter);
  const values = new Map(Object.entries(point).map(([name, text]) => [name, region.number(region.value(text))]));
  region.names = (name) => values.get(name) ?? (name === 'N' ? setting.fixedN : undefined);
  if (setting.isForEveryN && (values.get('N') as Num).whole('N') < (claim.from as number))
    throw fault(`the point's N is below ${claim.from}`);
  const failed = claim.forAll.find((condition) => !region.gaps(condition).every((gap) => region.has(gap)));
  if (failed) throw fault(`the point does not meet ${quoted(failed)}`);
}

/** Each case must compare the same quantity with zero, and each sign that this can have must be in one of them. */
export function checkCover(region: Region, { cases }: ByCases): void {
  const gaps = cases.map(({ when }) => {
    const [gap, ...more] = region.gaps(when);
    if (more.length > 0) throw fault(`the case ${quoted(when)} must be one comparison`);
    const [value, sign] = normalised(gap.value);
    return { value, signs: productSigns(gap.signs, [sign]) };
  });
  if (gaps.length === 0 || gaps.some(({ value }) => !value.equals(gaps[0].value)))
    throw fault('the cases must all compare the same two sides');
  const signs = ANY_SIGN.filter((sign) => gaps.some((gap) => gap.signs.includes(sign)));
  if (!region.has({ value: gaps[0].value, signs })) throw fault('the cases are not shown to cover the domain');
}

export function checkEnd(
  { region, forms, objective, bound }: Goal,
  V: Quadratic<Ratio>,
  end: End,
  checkpoint?: Checkpoint,
): void {
  const [{ value: weight, signs }, offset] = [region.signed(end.weight), region.value(end.offset)];
  if (signs.some((sign) => sign <= 0) && !region.has({ value: weight, signs: [1] }))
    throw fault(`the objective's weight, ${quoted(end.weight)}, is not shown to be positive`);
  checkIdentity(
    forms,
    addTo(addTo(V, UNIT, offset), forms.scalar(objective), weight.negated()),
    end,
    region,
    checkpoint,
  );
  if (!region.has({ value: weight.times(bound).minus(offset), signs: [0, 1] }))
    throw fault('the stated bound is not shown to be at least offset/weight');
}

export const namesIn = (stages: ClaimStages, stage: StageName, view: number): Names =>
  stages.numbers[stage].namesOf(stages[stage].views[view].numbers, view);

/** An invariant that is not shown to hold in the last window of a stage, if there is one. */
export function brokenInvariant(stages: ClaimStages, stage: 'start' | 'step'): string | undefined {
  const { region } = stages.numbers[stage];
  const names = namesIn(stages, stage, stages[stage].views.length - 1);
  return stages.outline.invariants.find((text) => !region.gaps(text, names).every((gap) => region.has(gap)));
}

/** The three claims of an induction. Each throws unless it holds. */
export function claimsOf(
  stages: ClaimStages,
  argument: Inductive,
  checkpoint?: Checkpoint,
): Record<StageName, () => void> {
  const { numbers, start, step, goal } = stages;
  const V = (stage: StageName, view: number, factor: Ratio): Quadratic<Ratio> => {
    const read: Reader = (text) => numbers[stage].region.value(text, namesIn(stages, stage, view));
    return addTo(
      new Map(),
      potentialIn(stages[stage].forms, stages[stage].views[view], argument.potential, read),
      factor,
    );
  };
  const checkInvariants = (stage: 'start' | 'step'): void => {
    const failed = brokenInvariant(stages, stage);
    if (failed) throw fault(`the invariant ${quoted(failed)} is not shown to hold`);
  };
  return {
    start() {
      checkInvariants('start');
      checkIdentity(start.forms, V('start', 0, MINUS), argument.start, numbers.start.region, checkpoint);
    },
    step() {
      const { region } = numbers.step;
      checkInvariants('step');
      const claim = addTo(V('step', 0, region.notNegative(argument.step.rho, 'rho')), V('step', 1, MINUS), Ratio.ONE);
      checkIdentity(step.forms, claim, argument.step, region, checkpoint);
    },
    end: () => checkEnd(goal, V('end', 0, Ratio.ONE), argument.end, checkpoint),
  };
}

const HOLDS = {
  start: 'the potential starts at or below zero',
  step: 'no round takes the potential above rho times what it was',
  end: 'the objective is at most the stated bound',
};

export function checkClaimProof(json: unknown, checkpoint?: Checkpoint): ClaimCheck {
  const meter = new Meter(checkpoint);
  return metered(meter, () => checked(parseClaimProof(json), meter, checkpoint));
}

function checked(proof: ClaimProof, meter: Meter, checkpoint?: Checkpoint): ClaimCheck {
  const { problem, point } = proof;
  const checks = new Attempts(problem.source);
  const cases: CheckedCase[] = [];

  const visit = (setting: Setting, argument: Argument): void => {
    const where = [...setting.cases, ...(setting.N === undefined ? [] : [`N = ${setting.N}`])].join(', ');
    const attempt = <T>(name: string, holds: string, work: () => T): T | undefined =>
      checks.attempt(where ? `${name}, where ${where}` : name, holds, work);
    const region = attempt('facts', 'each follows from the conditions', () => setting.region(argument.facts));
    if (!region || region.signs.isEmpty) return;
    if ('cases' in argument) {
      attempt('cases', 'they cover the domain', () => checkCover(region, argument));
      for (const part of argument.cases) visit(setting.within(part.when), part);
    } else if ('window' in argument) {
      const { window, names, invariants, anchors, tail = 0, start, early } = argument;
      const stages = attempt(
        'problem: loop',
        'every round is the one symbolic round, with no pole on the domain',
        () => {
          const missing = Math.max(0, start.at + tail - (proof.from as number));
          if (!setting.isForEveryN) throw fault('an induction is for every N, and this is one run');
          if (early.length !== missing)
            throw fault(`the induction holds from N = ${start.at + tail} on, so it needs ${missing} early runs`);
          const facts = { shared: argument.facts, own: (stage: StageName) => argument[stage].facts };
          return claimStagesOf(setting, { window, at: start.at, names, invariants, anchors, tail }, facts);
        },
      );
      if (!stages) return;
      cases.push({ setting, argument, stages, goal: stages.goal });
      for (const [stage, work] of Object.entries(claimsOf(stages, argument, checkpoint)))
        attempt(stage, HOLDS[stage as StageName], work);
      for (const [at, run] of early.entries()) visit(setting.at((proof.from as number) + at), run);
    } else {
      const goal = attempt('problem: run', 'the file has one meaning on the domain, with no pole there', () => {
        if (setting.isForEveryN) throw fault('a theorem for every N needs an induction');
        for (const fact of argument.end.facts ?? []) region.learn(fact);
        return directOf(setting, region);
      });
      if (!goal) return;
      cases.push({ setting, argument, goal });
      attempt('end', HOLDS.end, () => checkEnd(goal, new Map(), argument.end, checkpoint));
    }
  };

  const read = checks.attempt('problem: source', 'it is a problem, and the point meets its conditions', () => {
    const setting = new Setting(proof, meter);
    checkPoint(setting, point);
    return {
      setting,
      program: evaluate(problem.source, new Map([...setting.set, ...Object.entries(point)]), { checkpoint }),
    };
  });
  if (read) visit(read.setting, proof);
  return { valid: checks.isValid, checks: checks.all, proof, program: read?.program, cases };
}
