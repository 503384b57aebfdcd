// The worst case of a file at one point of a claim's domain, beside the claim there.

import { TrueCheck } from '../../../certificates/problem/check-true.js';
import { expressionOf } from '../../../certificates/theorem/claim/region.js';
import type { Setting } from '../../../certificates/theorem/claim/setting.js';
import { LanguageError, Unsure } from '../../../language/errors.js';
import { Evaluator, evaluate } from '../../../language/evaluate/evaluate.js';
import { Scope } from '../../../language/evaluate/scope.js';
import { asNumber } from '../../../language/evaluate/values.js';
import { beyond, Meter } from '../../../language/limits.js';
import type { Program } from '../../../language/model/program.js';
import { World } from '../../../language/model/world.js';
import { Ball } from '../../../language/numbers/ball.js';
import type { Num } from '../../../language/numbers/number.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { Rounder } from '../../../language/numbers/rounder.js';
import type { Overseer } from '../../engine/solution.js';
import { Solution } from '../../engine/solution.js';
import type { Lower } from '../../models/problem/magnification.js';
import { ProblemQuestion, type ProblemSolution } from '../../models/problem/question.js';
import { type Domain, orFault, type Point, type Position, pointText } from './domain.js';
import { POINTS, PROBES } from './settings.js';

export const setAt = ({ set }: Setting, point: Point): Map<string, string> =>
  new Map([...Object.entries(point), ...set]);

export interface Sample {
  readonly position: Position;
  readonly point: Point;
  readonly program: Program;
}

/** The first point at which the file and the claim can be evaluated. If the domain has only others, it throws why. */
export function sampleOf(domain: Domain, checkpoint?: () => void): Sample | undefined {
  const { setting } = domain;
  const faults: LanguageError[] = [];
  for (const { position, point } of domain.samples()) {
    const program = orFault(() => {
      const own = evaluate(setting.claim.problem.source, setAt(setting, point), { checkpoint });
      claimAt(setting, point, checkpoint);
      return own;
    });
    if (!(program instanceof LanguageError)) return { position, point, program };
    if (faults.push(program) === POINTS.faults || program.code === 'limit') break;
  }
  if (faults.length > 0) throw faults[0];
  return undefined;
}

/** Whether the file is seen to have no meaning at some point of the domain, at its least N. */
export function hasHoles(domain: Domain, centre: Position, checkpoint: () => void): boolean {
  const [{ setting }, [N], seen] = [domain, domain.horizons([0]), new Set<string>()];
  for (const position of domain.around(centre)) {
    const point = domain.pointAt(position, N);
    if (!point || seen.has(pointText(point))) continue;
    if (seen.add(pointText(point)).size > POINTS.holes) break;
    const fault = orFault(() => evaluate(setting.claim.problem.source, setAt(setting, point), { checkpoint }));
    if (fault instanceof LanguageError && fault.code === 'invalid' && !(fault instanceof Unsure)) return true;
  }
  return false;
}

/** The claim keeps an interval around its true value. Its own rounded numbers are no part of the program. */
function claimAt(setting: Setting, point: Point, checkpoint?: () => void): { program: Program; claimed: Num } {
  const meter = new Meter(checkpoint);
  const [world, top] = [new World(meter, new Rounder(meter)), new Scope()];
  const run = new Evaluator(world, setAt(setting, point));
  const program = run.run(setting.statements, top);
  const rounded = [...program.rounded];
  // This refuses what is no claim, and gives only the rounded value.
  setting.boundIn(run, world, top);
  const claimed = world.asRule(() => run.value(expressionOf(setting.claim.bound), new Scope(top)));
  return { program: { ...program, rounded }, claimed: asNumber(claimed, 'the claim') };
}

export class Probe {
  readonly program: Program;
  readonly claimed: Num;
  /** The worst that was seen, in doubles, or −∞ if nothing was. */
  readonly value: number;
  /** Its conditions and entries of matrices. */
  readonly size: number;
  /** Whether the value exceeds the claim by more than the error of doubles. */
  readonly isSuspicious: boolean;
  /** Of the solver, so far. */
  iterations = 0;
  private readonly question: ProblemQuestion;

  /** It throws where the file or the claim is undefined, or too large. */
  constructor(
    setting: Setting,
    readonly point: Point,
    private readonly overseer: Overseer,
  ) {
    let count = 0;
    ({ program: this.program, claimed: this.claimed } = claimAt(setting, point, () => {
      overseer.checkpoint();
      if (setting.isForEveryN && ++count > PROBES.evaluation) throw beyond('checkpoints', PROBES.evaluation);
    }));
    this.question = new ProblemQuestion(this.program);
    this.question.findSimpleRun(overseer.checkpoint);
    const { conditions, matrices, rounded } = this.program;
    const { known, scale } = this.question;
    const claimed = toDouble(this.claimed.exact);
    const unlessNoise = (value: number, noise: number): number =>
      Math.max(Math.abs(value), Math.abs(claimed)) < noise * scale && claimed !== 0 ? -Infinity : value;
    this.size = matrices.reduce((sum, { rows }) => sum + rows.length ** 2, conditions.length);
    this.value = unlessNoise(known?.value ?? -Infinity, rounded.length > 0 ? PROBES.noise.run : 0);
    this.isSuspicious = this.slack < -PROBES.suspicious[rounded.length > 0 ? 'solve' : 'run'];
    if (this.isSuspicious || (this.size > PROBES.solved && setting.isForEveryN)) return;
    const isSettled = ({ estimate: { lower, upper } }: ProblemSolution): boolean =>
      upper - lower < PROBES.settled * Math.abs(claimed - lower);
    const { verdict, estimate } = this.solution(this.question, isSettled, 'estimate').solve(1e-7, false);
    this.value =
      verdict === 'unbounded' ? Infinity : Math.max(this.value, unlessNoise(estimate.lower, PROBES.noise.solve));
    this.isSuspicious = this.slack < -PROBES.suspicious.solve;
  }

  /** The claim less the value, as a share of the larger. A claim of zero is judged beside the problem's scale. */
  get slack(): number {
    const [{ value }, claimed] = [this, toDouble(this.claimed.exact)];
    if (!Number.isFinite(value)) return -value;
    return (claimed - value) / Math.max(Math.abs(claimed) || this.question.scale, Math.abs(value));
  }

  /** An instance that meets the conditions with their true irrational numbers, and exceeds the true claim. */
  instance(): Lower | undefined {
    const { program, claimed, question, overseer } = this;
    const truth = program.rounded.length > 0 ? new TrueCheck(program) : undefined;
    const exceeds = (lower?: Lower): lower is Lower =>
      lower !== undefined &&
      (claimed.truth ? Ball.of(lower.bound).minus(claimed.truth.ball) : lower.bound.minus(claimed.exact)).sign > 0;
    const simple = question.known?.write(overseer.checkpoint);
    if (exceeds(simple) && (truth?.lower(simple, overseer.checkpoint) ?? true)) return simple;
    const solution = this.solution(
      new ProblemQuestion(program, truth),
      ({ lowerHalf }) => exceeds(lowerHalf),
      'instance',
    );
    if (solution.solve(1e-9, true).verdict === 'unbounded') {
      // The strategies that are left seek instances within growing balls.
      solution.verdict = undefined;
      solution.solve(1e-9, true);
    }
    return exceeds(solution.lowerHalf) ? solution.lowerHalf : undefined;
  }

  private solution(
    question: ProblemQuestion,
    isEnough: (solution: ProblemSolution) => boolean,
    purpose: keyof typeof PROBES.iterations,
  ): ProblemSolution {
    const { iterate, checkpoint } = this.overseer;
    const solution: ProblemSolution = new Solution(question, {
      shouldStop: () => {
        iterate();
        return ++this.iterations > PROBES.iterations[purpose] || isEnough(solution);
      },
      finishes(work) {
        work(checkpoint);
        return true;
      },
    });
    return solution;
  }
}
