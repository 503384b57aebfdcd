// `sweep --guess`: a closed form in N for the bounds of a sweep.

import { LIMITS } from '../../limits.js';
import { isProblemFile } from '../../methods/problem.js';
import { closedForm, type Guess, isWithin, LEAST_POINTS } from '../../search/guess/closed-form.js';
import type { BoundAt, Coefficients } from '../../search/guess/fit.js';
import { GUESS } from '../../search/guess/settings.js';
import type { ComparisonEntry, Task } from '../compare.js';
import { type Outcome, rowOf, type SweepRow } from './grid.js';
import type { SweepRun } from './run.js';

/** A larger N at which a formula was tried, and not refuted. It is confirmed if the two sides met there in time. */
interface Further {
  readonly N: number;
  readonly isConfirmed: boolean;
}

/** What `sweep` returns with `guess`. */
export interface GuessResult {
  readonly points: readonly SweepRow[];
  /** Null if no formula with small integers lies within the two sides at every point. */
  readonly guess: (Guess & { readonly further: readonly Further[] }) | null;
  /** A formula that matches every point, and is known to fail at a larger N. */
  readonly refuted?: { readonly formula: string; readonly N: number };
}

const sampleOf = ({ parameters, lower, upper, status }: SweepRow): BoundAt => ({
  N: Number(parameters.N),
  lower,
  upper: status === 'infeasible' ? -Infinity : upper,
});

const holdsZero = ({ lower, upper }: BoundAt): boolean => lower <= 0 && upper >= 0;

/** A formula for the points. Before it is given out, the caller runs the `jobs`, which try it at larger N. */
export class Guessing {
  readonly jobs: Task[];
  private readonly points: readonly SweepRow[];
  private readonly found?: Guess & Coefficients;
  private readonly further: SweepRow[];

  /** The sweep must be one of bounds. */
  constructor(sweep: SweepRun) {
    this.points = sweep.rows as SweepRow[];
    const rows = [...new Map(this.points.map((row) => [row.parameters.N, row])).values()]
      .filter(({ parameters, status }) => typeof parameters.N === 'number' && status !== 'error')
      .sort((a, b) => Number(a.parameters.N) - Number(b.parameters.N));
    const [all, optimal] = [rows, rows.filter(({ status }) => status === 'optimal')].map((some) => some.map(sampleOf));
    this.found =
      optimal.length >= LEAST_POINTS && all.every(holdsZero)
        ? { formula: '0', top: [], bottom: [1], rho: 1, fitted: [], tested: optimal.map(({ N }) => N) }
        : closedForm(
            optimal.filter((sample) => !holdsZero(sample)),
            all,
          );
    this.jobs = this.shortTasks((N) => sweep.jobAt({ N: String(N) }) as Task);
    this.further = this.jobs.map(({ N }) => rowOf({ N: String(N) }));
  }

  record(at: number, outcome: Outcome): void {
    this.further[at] = rowOf({ N: String(this.jobs[at].N) }, outcome as Outcome<ComparisonEntry>);
  }

  /** Short tasks at larger N, which may refute the formula. */
  private shortTasks(taskAt: (N: number) => Task): Task[] {
    const last = this.found?.tested.at(-1);
    if (last === undefined) return [];
    const near = GUESS.further.map(({ multiple, seconds }) => ({
      N: Math.min(multiple * last, LIMITS.tightSteps),
      seconds,
    }));
    const far = GUESS.far[isProblemFile(taskAt(last).method) ? 'file' : 'table'];
    return [...near, far].flatMap(({ N, seconds }, k, all) => {
      if (!(N > (all[k - 1]?.N ?? last))) return [];
      const { options, ...task } = taskAt(N);
      return { ...task, options: { ...options, timeLimit: Math.min(seconds, options.timeLimit ?? seconds) } };
    });
  }

  result(): GuessResult {
    const { points, found, further } = this;
    if (!found) return { points, guess: null };
    const { formula, fitted, tested } = found;
    const samples = further.map((row) => sampleOf({ ...row, upper: row.checked?.upper ?? row.upper }));
    const missed = samples.find((sample) => !isWithin(found, sample, GUESS.margin));
    return missed
      ? { points, guess: null, refuted: { formula, N: missed.N } }
      : {
          points,
          guess: {
            formula,
            fitted,
            tested,
            further: further.map(({ parameters, status }) => ({
              N: Number(parameters.N),
              isConfirmed: status === 'optimal',
            })),
          },
        };
  }
}
