// The searches that an exact program offers the strategies.

import { type Attained, Bounds, boundAt } from '../bounds.js';
import type { Attempt, Findings, Half, KnownInstance, Question } from '../findings.js';
import { type Id, relativeGap, type Scales } from '../model.js';
import { retreat } from '../rounding/retreat.js';
import type { SearchOptions } from '../search.js';
import { FACES, GOOD_ENOUGH, OPTIMAL_GAP, TARGET_GAP } from '../settings.js';
import { BoundedSpan } from './bounded.js';
import type { Checker, ExactProgram, ProgramHints } from './exact.js';
import {
  determined,
  isDetermined,
  onBoundedFace,
  onDiagonalFace,
  onInstanceFace,
  reopened,
  withKernel,
  withKnown,
  withoutIdle,
  withoutSymmetries,
} from './faces.js';
import { onHiddenFace } from './hidden-face.js';
import { type Lift, liftOf } from './lift.js';
import { instanceRounder } from './round-instance.js';
import { multiplierRounder } from './round-multipliers.js';
import { type Direction, pivotOf, type View, wholeView } from './view.js';

type Side = 'upper' | 'lower';

export class ProgramQuestion<Upper extends Half, Lower extends Half> implements Question<Upper, Lower> {
  /** The program as it was given. */
  readonly whole: View;
  known?: KnownInstance<Lower>;
  private structure?: { readonly view: View; readonly span: BoundedSpan; readonly unbounded: readonly Direction[] };
  private diagonalFace?: { readonly view?: View };
  private readonly solvedOn = new Set<string>();
  private instanceFace?: View;
  private lastRadius?: Attempt<Upper, Lower>;

  constructor(
    program: ExactProgram,
    hints: ProgramHints,
    readonly checker: Checker<Upper, Lower>,
  ) {
    this.whole = wholeView(program, hints);
  }

  get scale(): number {
    return this.whole.scales.objective;
  }

  /** The program without its symmetries, and the directions in which nothing is known to bound it. */
  get analysed(): NonNullable<typeof this.structure> {
    if (!this.structure) {
      const plain = withoutSymmetries(this.whole);
      const span = new BoundedSpan(plain);
      const view = plain.isWhole ? plain : plain.on({ essential: [...span.used] });
      this.structure = { view, span, unbounded: span.isEverything ? [] : span.complement() };
    }
    return this.structure;
  }

  interruptBy(checkpoint?: () => void): void {
    this.whole.program.checkpoint = checkpoint;
  }

  first(): Attempt<Upper, Lower> | undefined {
    const { view, span, unbounded } = this.analysed;
    if (unbounded.length === 0) return this.attemptOn(view, ['upper', 'lower']);
    return this.attemptOnFace(determined(onBoundedFace(view, span, unbounded)));
  }

  /** The face that linear programs show or, if a solve on the conditions known to matter shows a smaller one, that. */
  onSolvedFace(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined {
    this.diagonalFace ??= { view: onDiagonalFace(this.analysed.view) };
    const { view } = this.diagonalFace;
    if (!view) return undefined;
    const used = usedIn(findings);
    const few = withKnown(view, used);
    const key = few.face.ids.join();
    if (this.solvedOn.has(key)) return undefined;
    this.solvedOn.add(key);
    const hidden = few.face.ids.length <= FACES.whole ? onHiddenFace(few, findings.shouldStop) : undefined;
    const isHidden = hidden && (view.isWhole || this.solvedOn.size > 1 || sizeOf(hidden) < sizeOf(onDiagonalFace(few)));
    return this.attemptOnFace(isHidden ? reopened(hidden, few, view) : determined(view, used), used);
  }

  /** Instances on the face of the best proof, with every condition, if they can be lifted. */
  inTheLimit(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined {
    const { view } = this.analysed;
    const { face } = (findings.multipliers?.scaled.model ?? view) as View;
    const isDone = findings.attempts.some(
      ({ lower, bounds }) => lower && (bounds.model as View).face.kernel.length > 0,
    );
    if (face.kernel.length === 0 || isDone || this.onInstanceFace !== view) return undefined;
    const open = view.on(withKernel(view.face, face.kernel));
    const options = { hasInterior: false, extra: usedIn(findings) };
    if (!open.isFlat) return undefined;
    const { ids } = open.face;
    const isAtOnce = !isDetermined(open) && ids.length <= FACES.whole;
    return this.attemptOn(isAtOnce ? withKnown(open, ids) : open, ['lower'], options);
  }

  /** A face gives instances too, if they can be lifted. */
  private attemptOnFace(view: View | undefined, extra?: readonly Id[]): Attempt<Upper, Lower> | undefined {
    const plain = this.analysed.view;
    const isWhole = view && sizeOf(view) + view.face.kernel.length === sizeOf(plain);
    const lift = isWhole ? liftOf(view, plain.face.ids) : undefined;
    return this.attemptOn(view, lift ? ['upper', 'lower'] : ['upper'], { extra }, lift);
  }

  forInstance(findings: Findings<Upper, Lower>, limit: number): Attempt<Upper, Lower> | undefined {
    const { view, unbounded } = this.analysed;
    if (this.onInstanceFace === view && unbounded.length === 0) return undefined;
    // The radius cost nothing if its multiplier is zero.
    const { rows, point, scaled } = this.lastRadius?.bounds.multipliers?.best ?? {};
    const at = rows?.findIndex(({ id }) => id === view.radiusId) ?? -1;
    const cost = rows && point && scaled && at >= 0 ? rows[at].limit * point.x[at] * scaled.scales.objective : 0;
    if (this.lastRadius && !(cost > GOOD_ENOUGH * Math.abs(this.lastRadius.bounds.upper))) return undefined;
    const { upper } = findings.estimate;
    const shouldStop = (): boolean => relativeGap(this.lastRadius?.bounds.lower ?? -Infinity, upper) < GOOD_ENOUGH;
    this.lastRadius = this.withinRadius(limit, { extra: usedIn(findings), shouldStop });
    return this.lastRadius;
  }

  /** Searches for an instance that pay no heed to the one that is known, within ever larger radii. */
  forOwnInstance(findings: Findings<Upper, Lower>): (() => Attempt<Upper, Lower> | undefined)[] {
    const radii = this.analysed.unbounded.length > 0 ? FACES.radii : FACES.radii.slice(0, 1);
    return radii.map((limit) => () => {
      const attempt = this.withinRadius(limit, { extra: usedIn(findings) });
      if (attempt) attempt.bounds.lower = -Infinity;
      return attempt;
    });
  }

  protected withinRadius(limit: number, options?: SearchOptions): Attempt<Upper, Lower> | undefined {
    const { unbounded } = this.analysed;
    const radius = unbounded.length > 0 ? { unknowns: unbounded.map(pivotOf), limit } : undefined;
    return this.attemptOn(this.onInstanceFace.on({ radius }), ['lower'], options);
  }

  private get onInstanceFace(): View {
    this.instanceFace ??= onInstanceFace(this.analysed.view);
    return this.instanceFace;
  }

  withoutInterior(findings: Findings<Upper, Lower>): Attempt<Upper, Lower> | undefined {
    const { view } = this.analysed;
    if (this.diagonalFace && !this.diagonalFace.view) return undefined;
    return this.attemptOn(view, ['upper', 'lower'], { hasInterior: false, extra: usedIn(findings) });
  }

  /** `proves` has the sides that the view's own bounds are valid for. */
  private attemptOn(
    face: View | undefined,
    proves: readonly Side[],
    options: SearchOptions = {},
    lift: Lift = ({ scaled, instance }) => ({ view: scaled.model as View, instance }),
  ): Attempt<Upper, Lower> | undefined {
    if (!face) return undefined;
    const view = withoutIdle(face);
    const live = new Set(view.face.ids);
    const bounds = new Bounds(view, this.scalesFor(view), this.known?.value, !proves.includes('lower'));
    bounds.toleratesViolations = view.isWhole;
    const targetGap = view.isWhole ? TARGET_GAP : GOOD_ENOUGH;
    const rounded = (checkpoint: () => void): Lower | undefined =>
      bounds.instances && this.roundedLower(bounds.instances, lift, checkpoint);
    return {
      bounds,
      options: {
        targetGap,
        costlyGap: OPTIMAL_GAP / 4,
        ...options,
        extra: options.extra?.filter((id) => live.has(id)),
      },
      estimates: proves,
      upper: proves.includes('upper') ? (checkpoint) => this.roundedUpper(bounds, checkpoint) : undefined,
      lower: proves.includes('lower') ? rounded : undefined,
    };
  }

  /** The solver converges best from above, so no unit is smaller than in the instance that is known. */
  private scalesFor({ scales, face, objectiveConstant }: View): Scales {
    const { value = objectiveConstant, lengths, numbers } = this.known ?? {};
    const { exact, numbers: unknowns } = this.whole.program;
    const lengthOf = (direction?: Direction): number =>
      (direction && lengths?.[exact.basis.indexOf(pivotOf(direction))]) || 0;
    return {
      basis: scales.basis.map((scale, c) => Math.max(scale, lengthOf(face.directions[c]))),
      values: scales.values.map((scale, i) => Math.max(scale, Math.abs(numbers?.[unknowns[i]] ?? 0))),
      objective: Math.max(scales.objective, Math.abs(value - objectiveConstant)),
    };
  }

  private roundedUpper({ multipliers }: Bounds, checkpoint: () => void): Upper | undefined {
    if (!multipliers) return undefined;
    const [best, interior] = [multipliers.best, multipliers.interior].map((at) => ({
      value: boundAt(at),
      numbers: at.point.x,
    }));
    return retreat(
      best,
      interior,
      multiplierRounder(this.checker, multipliers.best.scaled, multipliers.best.rows, checkpoint),
    );
  }

  private roundedLower(
    { best, interior }: Record<'best' | 'interior', Attained>,
    lift: Lift,
    checkpoint: () => void,
  ): Lower | undefined {
    const [first, second] = [best, interior].map((attained) => {
      const { view, instance } = lift(attained);
      return { view, value: attained.value, numbers: [...instance.gram, ...instance.values] };
    });
    const round = instanceRounder(first.view, checkpoint);
    const { length } = best.instance.gram;
    return retreat(first, second, (numbers) => {
      const exact = round({
        gram: Float64Array.from(numbers.slice(0, length)),
        values: Float64Array.from(numbers.slice(length)),
      });
      return exact && this.checker.lower(exact, checkpoint);
    });
  }
}

/** The conditions in the last working set. */
const usedIn = ({ attempts }: { attempts: readonly Attempt<unknown, unknown>[] }): Id[] =>
  attempts.findLast(({ set }) => set)?.set?.ids ?? [];

/** The order of the multipliers' matrices together. */
const sizeOf = (view?: View): number => (view ? view.face.directions.length + view.matrices.flat().length : 0);
