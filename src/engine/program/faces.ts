// Faces that a program's structure shows, before any solve.
import { Face as SdpFace } from '../../../sdp/presolve/face.js';
import { reduceRows } from '../../../sdp/presolve/presolve.js';
import { dropDependentRows, idleDirections } from '../../../sdp/presolve/redundancy.js';
import type { Id } from '../model.js';
import { GRAM, LINEAR, MATRICES, ScaledModel } from '../scaling.js';
import { CANCELLED, FACES } from '../settings.js';
import { BoundedSpan } from './bounded.js';
import { driftsOf, lostEntries, samplesIn, withNulls, withRows } from './matrix-conditions.js';
import { type Direction, type Face, pivotOf, unit, type View } from './view.js';

function sdpFaceOf(view: View, ids: readonly Id[]): SdpFace {
  const scaled = new ScaledModel(view, view.scales);
  return new SdpFace(scaled.sdp(ids.map((id) => scaled.row(id))));
}

/**
 * Fixes what no condition can see: where the solution is, or a linear term that one function gains and another loses.
 * A rule is the same for all its pairs, so the usual conditions and a scatter of the others show that.
 */
export function withoutSymmetries(view: View): View {
  const { ids, directions } = view.face;
  const stride = 2 * Math.ceil(ids.length / view.size / 4) + 1;
  const face = sdpFaceOf(view, [...new Set([...view.usual().essential, ...ids.filter((_, k) => k % stride === 0)])]);
  if (!face.solved.isConsistent || !dropDependentRows(face)) return view;
  return view.on({ directions: directions.filter((_, c) => face.kept[GRAM].includes(c)) });
}

/** Leaves out the equalities that follow from others, whose multipliers could be anything. */
export function withoutIdle(view: View): View {
  const free = view.face.ids.filter((id) => view.program.isFree(id) || view.face.tight.has(id));
  const entries = new Set(view.matrices.flat(2));
  if (free.length === entries.size) return view;
  const { essential } = view.usual();
  const face = sdpFaceOf(view, essential);
  const idle = face.solved.isConsistent ? idleDirections(face).filter(({ slope }) => slope === 0) : [];
  const gone = new Set(idle.map(({ variable }) => essential[variable]).filter((id) => !entries.has(id)));
  return gone.size > 0 ? view.on({ ids: view.face.ids.filter((id) => !gone.has(id)) }) : view;
}

/**
 * Partial facial reduction by linear programs, which is never wrong. Nothing, if no multipliers bound the objective.
 */
export function onDiagonalFace(view: View): View | undefined {
  const { directions, dependent, kernel, ids, matrices } = view.face;
  const face = sdpFaceOf(view, view.allIds);
  reduceRows(face);
  if (!face.solved.isConsistent) return undefined;
  const zeros = lostEntries(
    matrices,
    withRows(matrices, (b, i) => !face.vanished[MATRICES + b].includes(i)),
  );
  const positive = new Set(face.kept[LINEAR]);
  return view.on({
    directions: directions.filter((_, c) => face.kept[GRAM].includes(c)),
    dependent: [
      ...dependent,
      ...directions.filter((_, c) => !face.kept[GRAM].includes(c) && !face.vanished[GRAM].includes(c)),
    ],
    kernel: [...kernel, ...directions.filter((_, c) => face.vanished[GRAM].includes(c))],
    ids: ids.filter((id, k) => positive.has(k) && !zeros.has(id)),
    matrices: withRows(matrices, (b, i) => face.kept[MATRICES + b].includes(i)),
  });
}

/** The face on which `kernel` goes to zero. Each of its directions takes the place of its pivot. */
export function withKernel({ directions, kernel: earlier }: Face, kernel: readonly Direction[]): Partial<Face> {
  const pivots = new Set(kernel.map(pivotOf));
  return {
    directions: directions.filter((direction) => !pivots.has(pivotOf(direction))),
    kernel: [...earlier, ...kernel],
  };
}

/** A guess: whatever the structure does not bound can run off, so a proof uses only what is bounded. */
export function onBoundedFace(view: View, span: BoundedSpan, unbounded: readonly Direction[]): View | undefined {
  const { program, face } = view;
  const nulls = face.matrices.map((rows) => {
    const samples = samplesIn(program, rows);
    return samples
      ? driftsOf(view, samples, unbounded)
      : rows.flatMap((row, i) => (span.isBounded(row[i]) ? [] : [unit(i)]));
  });
  const ids = face.ids.filter((id) => program.isFree(id) || span.isBounded(id));
  return onDiagonalFace(view.on({ ...withKernel(face, unbounded), ...withNulls(face, nulls), ids }));
}

/** The face of the instances: vectors that must be zero are taken out, and inequalities that cannot be strict are equalities. */
export function onInstanceFace(view: View): View {
  const { program, face } = view;
  const span = new BoundedSpan(view, true);
  const closed = [...span.closed].filter((id) => !program.isEquality(id));
  if (closed.length === 0 && span.used.size === 0) return view;
  const matrices = withRows(face.matrices, (b, i) => !span.closed.has(face.matrices[b][i][i]));
  const smaller = view.on({ directions: span.complement(), matrices });
  return smaller.on({
    tight: new Set([...closed, ...tightAmongValues(smaller), ...lostEntries(face.matrices, matrices)]),
  });
}

/** Among the inequalities in which only values are left, those that a linear program shows to be equalities. */
function tightAmongValues(view: View): Id[] {
  const scaled = new ScaledModel(view, view.scales);
  const rows = view.face.ids
    .map((id) => scaled.row(id))
    .filter(
      ({ isFree, limit, expression }) =>
        !isFree && limit === 0 && scaled.norm({ ...expression, values: [] }) < CANCELLED,
    );
  const matrices = Array.from(view.scales.values, (): [number, number][] => []);
  for (const [k, { expression }] of rows.entries())
    for (const [value, weight] of expression.values) matrices[value].push([k, -weight]);
  const blocks = [{ kind: 'nonnegative', size: rows.length, constant: [], matrices } as const];
  const program = new SdpFace({ objective: matrices.map(() => 0), blocks });
  if (rows.length > 0) reduceRows(program);
  return program.vanished[0].map((k) => rows[k].id);
}

/** With only the usual conditions and those `used`, all of which are then solved for at once. */
export function withKnown(view: View, used: readonly Id[]): View {
  const { essential, optional } = view.usual();
  const known = new Set([...essential, ...optional, ...used]);
  const ids = view.face.ids.filter((id) => known.has(id));
  return view.on({ ids, essential: ids });
}

/**
 * Each inner product with the kernel is a free number of the instance. If those outnumber the working set they are not
 * determined, and cannot show which conditions are missing.
 */
export const isDetermined = (view: View): boolean =>
  view.isWhole || view.scales.values.length <= view.usual().essential.length;

/** Any other face is solved at once: on the conditions that are known to matter if they are enough, and else on all. */
export function determined(view: View | undefined, used: readonly Id[] = []): View | undefined {
  if (!view || isDetermined(view)) return view;
  const { ids } = view.face;
  return onDiagonalFace(withKnown(view, used)) ?? (ids.length <= FACES.whole ? withKnown(view, ids) : undefined);
}

/** A `face` that was found on `few` of the conditions of `whole`, with those of the others that it leaves a use for. */
export function reopened(face: View, few: View, whole: View): View {
  const [tried, kept] = [few, face].map((view) => new Set(view.face.ids));
  if (tried.size === whole.face.ids.length) return face;
  const ids = whole.face.ids.filter((id) => kept.has(id) || !tried.has(id));
  const open = onDiagonalFace(face.on({ ids, essential: face.face.ids }));
  return open && isDetermined(open) ? open : face;
}
