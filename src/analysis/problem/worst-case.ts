import type { Weights } from '../../../language/model/form.js';
import type { Member } from '../../../language/model/member.js';
import type { Vector } from '../../../language/model/vector.js';
import { toDouble } from '../../../language/numbers/rational.js';
import { dot } from '../../engine/matrices.js';
import { combine } from '../../engine/model.js';
import { Counterexample } from '../../search/worst/counterexample.js';
import { type Realised, Realiser } from '../../search/worst/realise.js';
import { type CaseHistory, type Coordinates, historyOf, scalarAt } from '../case/history.js';
import { interpolant } from '../case/interpolant.js';
import { type Evidence, evidenceOf } from '../shared/evidence.js';
import type { Absent, Accuracy } from '../shared/status.js';
import type { Run } from '../shared/watch.js';
import type { ProblemRun } from './run.js';
import type { ProblemStatement } from './statement.js';

/** What one call gave. An operator has no `f`. */
export interface WorstSample {
  readonly x: readonly number[];
  readonly g: readonly number[];
  readonly f?: number;
}

/** What the samples under one name belong to. */
export interface WorstMember {
  readonly kind: 'function' | 'set' | 'operator';
  /** One function of the class that agrees with the samples, where one can be built. */
  readonly f?: (x: readonly number[]) => number;
}

/** Values of the unknowns that meet every condition, to 1e-8 of its size. */
export interface ProblemInstance {
  /** The objective there. */
  readonly value: number;
  readonly dimension: number;
  /** Each named vector, such as `x[3]`. */
  readonly vectors: Readonly<Record<string, readonly number[]>>;
  /** For each function and operator, by its name. */
  readonly samples: Readonly<Record<string, readonly WorstSample[]>>;
  readonly members?: Readonly<Record<string, WorstMember>>;
  /** Absent if the file has no loop, or the work was stopped. */
  readonly history?: CaseHistory;
}

/**
 * What `worstCase` returns for a problem file. It is `optimal` if `value` is within 1e-6 of `upper`. If it is `unbounded`,
 * the case is one in which the objective is large.
 */
export type ProblemWorstCase = ProblemStatement &
  Partial<Evidence> & {
    readonly notes: readonly string[];
    /** The sides of the worst case, as `bound` gives them. `lower` need not be the value of the case that is given. */
    readonly upper: number;
    readonly lower: number;
  } & (
    | ({ readonly status: Accuracy | 'unbounded' } & ProblemInstance)
    | ({ readonly status: 'unbounded' | 'infeasible' | 'inaccurate' | 'time-limit' } & Absent<ProblemInstance>)
  );

/** The search for a worst case. Its result is valid at any moment, so it can be read after an interruption. */
export class ProblemWorstRun implements Run {
  private readonly realiser: Realiser;
  private counterexample?: Counterexample;
  private history?: CaseHistory;
  private isFinished = false;

  constructor(private readonly run: ProblemRun) {
    this.realiser = new Realiser(run.question, run.solution);
  }

  solve(): this {
    const { question, solution, watch } = this.run.solve();
    if (!solution.verdict) this.realiser.find();
    if (solution.verdict === 'unbounded') {
      this.counterexample = new Counterexample(
        question,
        watch.supervisor(() => solution.estimate),
      );
      this.counterexample.find();
    }
    this.isFinished = !watch.isOver;
    const found = this.counterexample?.realiser.best ?? this.realiser.best;
    if (found && this.isFinished)
      watch.finishes((checkpoint) => {
        this.history = historyOf(this.run.file, coordinatesOf(this.run, found), checkpoint);
      });
    return this;
  }

  salvage(): void {
    this.run.salvage();
    if (!this.realiser.best && !this.run.solution.verdict) this.realiser.find();
  }

  result(): ProblemWorstCase {
    const { run, realiser, history } = this;
    const { tight, notes } = run.result();
    const { best } = realiser;
    const base = {
      ...run.statement,
      upper: tight.upper ?? Infinity,
      lower: tight.lower ?? -Infinity,
      ...evidenceOf(tight),
      notes,
    };
    const unfinished = this.isFinished ? 'inaccurate' : 'time-limit';
    const { realiser: search, target = 0 } = this.counterexample ?? {};
    const large = search?.best && instanceOf(run, search.best, history);
    // Where the objective is a tiny difference of its terms, rounding may have left nothing of it.
    if (large && large.value > target / 2) return { status: 'unbounded', ...base, ...large };
    if (!best) return { status: run.solution.verdict ?? unfinished, ...base };
    const status = tight.status === 'optimal' && realiser.isWorst(best.value) ? 'optimal' : unfinished;
    const unattained =
      status === 'inaccurate' && tight.status === 'optimal'
        ? ['This instance falls short of the bound. The supremum may not be attained.']
        : [];
    return { status, ...base, ...instanceOf(run, best, history), value: best.value, notes: [...notes, ...unattained] };
  }
}

function coordinatesOf({ program }: ProblemRun, { realisation: { basis, values }, view }: Realised): Coordinates {
  const { unknowns } = program;
  const dimension = basis[0].length;
  const numbers = new Map(view.program.numbers.map((number, at) => [number, values[at]]));
  const vectorAt = (vector: Vector): Float64Array => combine(view.inModelBasis([unknowns.resolve(vector)])[0], basis);
  return { dimension, vectorAt, numberAt: (number) => numbers.get(unknowns.representative(number)) ?? 0 };
}

function memberOf({ kind }: Member, samples: readonly WorstSample[]): WorstMember {
  if (!kind.isFunction || kind.isIndicator) return { kind: kind.isIndicator ? 'set' : 'operator' };
  const oracle = interpolant(
    kind,
    samples.map((sample) => ({ f: 0, ...sample })),
  );
  // A quadratic is known everywhere only if its calls span the space.
  const centre = samples[0]?.x ?? [];
  const isWhole = centre.every((entry, d) => !kind.adjoint || oracle?.(centre.with(d, entry + 1), 0));
  return { kind: 'function', ...(oracle && isWhole && { f: (x) => oracle(x, 0)?.f ?? NaN }) };
}

function instanceOf(run: ProblemRun, realised: Realised, history?: CaseHistory): ProblemInstance {
  const { program } = run;
  const coordinates = coordinatesOf(run, realised);
  const { dimension, vectorAt, numberAt } = coordinates;
  const { form, ...slots } = program.objective;
  const sideAt = (weights: Weights): Float64Array =>
    combine(
      Float64Array.from(weights, ([, weight]) => toDouble(weight)),
      weights.map(([slot]) => vectorAt(program.vectors[slots.vectors[slot]])),
    );
  const value = [
    toDouble(form.constant),
    ...form.values.map(([slot, weight]) => toDouble(weight) * numberAt(slots.values[slot])),
    ...form.products.map(({ weight, u, v }) => toDouble(weight) * dot(sideAt(u), sideAt(v))),
  ].reduce((sum, term) => sum + term);
  const samplesOf = ({ samples, kind }: Member): WorstSample[] =>
    samples.map(({ x, g, f }) => ({
      x: [...vectorAt(x)],
      g: [...vectorAt(g)],
      ...(kind.isFunction && kind.value !== null && { f: scalarAt(coordinates, f) }),
    }));

  const samples = new Map<string, WorstSample[]>();
  const members = new Map<string, WorstMember>();
  for (const member of [...program.members, ...program.conjugates]) {
    const name = samples.has(member.label) ? `${member.label} (${member.id})` : member.label;
    const own = samplesOf(member);
    samples.set(name, own);
    members.set(name, memberOf(member, own));
    if (member.kind.adjoint === 'other' && member.adjoint.samples.length > 0)
      samples.set(`adjoint(${name})`, samplesOf(member.adjoint));
  }
  const vectors = Object.fromEntries(Array.from(program.named, ([name, vector]) => [name, [...vectorAt(vector)]]));
  return {
    value,
    dimension,
    vectors,
    samples: Object.fromEntries(samples),
    members: Object.fromEntries(members),
    ...(history && { history }),
  };
}
