// A proof is about the method as rounded, and weights near 1e17 make anything of a rounding. This only ever rejects.

import { type Checkpoint, check } from '../../../certificates/shared/check.js';
import { pairing, potentialIn } from '../../../certificates/theorem/loop/identity.js';
import type { Stage } from '../../../certificates/theorem/loop/stages.js';
import { checkRateProof, clockOf, type RateCheck } from '../../../certificates/theorem/rate/check.js';
import type { RateForms } from '../../../certificates/theorem/rate/forms.js';
import { formulaAt, inU } from '../../../certificates/theorem/rate/formula.js';
import { atZero, isNeverNegative, withU } from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import type { Stages } from '../../../certificates/theorem/rate/stages.js';
import { carriedIn, stagesOf } from '../../../certificates/theorem/rate/stages.js';
import type { Quadratic } from '../../../language/algebra/quadratic.js';
import { mapEntries } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { LanguageError } from '../../../language/errors.js';
import type { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { floorRoot } from '../../../language/numbers/elementary.js';
import { ONE, Rational, toDouble, toText, ZERO } from '../../../language/numbers/rational.js';
import { decimal } from '../../engine/rounding/fractions.js';
import { valueAt } from '../../models/potential/relevant.js';

const GUARD = {
  /** Numbers are rounded at 1e-17. Weights up to this many times the objective's leave that harmless. */
  magnification: 1e10,
  /** They are moved by about this share, and a coefficient may move this many times as much: 1e-12 for the true rounding. */
  nudge: 1e-20,
  sensitivity: 1e5,
};

/** The first few rounds, since a weight may vanish at one. Later ones grow only by the degrees. */
const EARLY = [0n, 1n, 2n, 7n];

const sizeOf = (form: Quadratic<Ratio>, factor: Ratio): number =>
  Math.max(
    0,
    ...EARLY.flatMap((u) =>
      Array.from(form.values(), (entry) => Math.abs(toDouble(valueAt(entry, u).times(valueAt(factor, u))))),
    ),
  );

/** The largest coefficient of a weighted condition or of a term of the potential, over that of the weighted objective. */
function magnification(proof: RateProof, stages: Stages): number {
  const k = clockOf(proof)[1];
  const sizes = (['start', 'step', 'end'] as const).flatMap((part) => {
    const { forms, views } = stages[part];
    return [
      ...proof[part].multipliers.map(({ condition, value }) => {
        const known = forms.conditions.get(condition);
        return known ? sizeOf(forms.formula(known), inU(value)) : 0;
      }),
      ...proof[part].matrices.map((matrix) => sizeOf(pairing(forms, matrix, inU), inU(matrix.weight))),
      ...proof.potential.map((term) =>
        sizeOf(
          potentialIn(forms, views[0], [term], (text) => formulaAt(text, 'k', k)),
          Ratio.ONE,
        ),
      ),
    ];
  });
  const { forms, objective } = stages.end;
  return (
    sizes.reduce((a, b) => Math.max(a, b), 0) / sizeOf(forms.scalar(objective), formulaAt(proof.end.weight, 'k', k))
  );
}

/** Everything that a stage says, by name: its conditions, the slots of its windows, its carried numbers and its objective. */
function formsOf(
  stage: Stage<RateForms> & { readonly objective?: Scalar },
): Map<string, ReadonlyMap<string | number, Ratio>> {
  const { forms, views, objective } = stage;
  const all = new Map<string, ReadonlyMap<string | number, Ratio>>();
  for (const [id, condition] of forms.conditions) all.set(id, forms.formula(condition));
  for (const { source, rows } of forms.list.matrices)
    for (const [at, entry] of rows.flat().entries()) all.set(`${source.id} ${at}`, forms.formula(entry));
  for (const [at, view] of views.entries()) {
    const carried = carriedIn(view);
    for (const [name, slot] of view.slots)
      all.set(`${at} ${name}`, slot instanceof Vector ? forms.vector(slot) : forms.scalar(slot));
    // What a round adds to the carried number is summed over all rounds, so it must keep its own digits.
    if (carried)
      all.set(`${at} carried`, new Map([['', at > 0 ? carried.minus(carriedIn(views[0]) as Ratio) : carried]]));
  }
  if (objective) all.set('objective', forms.scalar(objective));
  // In a start with a root, u is one number.
  const { adjoined } = forms.symbols;
  if (!adjoined) return all;
  const [square, scale] = [atZero(adjoined.square), 10n ** 60n];
  const root = new Rational(floorRoot((square.numerator * scale ** 2n) / square.denominator), scale);
  const u = Ratio.of(root.minus(atZero(adjoined.root)));
  return new Map(Array.from(all, ([name, form]) => [name, mapEntries(form, (entry) => withU(entry, u) as Ratio)]));
}

/** Whether no coefficient has moved by much more than the nudge. A constant is measured against the largest of its form. */
function isSteady(given: ReadonlyMap<unknown, Ratio> = new Map(), moved: typeof given = new Map()): boolean {
  const most = Ratio.of(decimal(GUARD.nudge * GUARD.sensitivity));
  const largest = [...given.values()]
    .map(atZero)
    .reduce((a, b) => (a.times(a).minus(b.times(b)).sign < 0 ? b : a), ZERO);
  return [...new Set([...given.keys(), ...moved.keys()])].every((key) => {
    const [a, b] = [given, moved].map((form) => form.get(key) ?? Ratio.ZERO);
    const [change, room] = [a.minus(b), most.times(a.constant && b.constant ? Ratio.of(largest) : a)];
    return isNeverNegative(room.power(2).minus(change.power(2)));
  });
}

/** The induction covers k ≥ least. A true k just below that is harmless only if the next round takes it well inside. */
function leavesTheEdge(proof: RateProof): boolean {
  const [first, before, after] = clockOf(proof).map(atZero);
  const least = atZero(inU(proof.clock?.least ?? '0'));
  const isClear = (gap: Rational): boolean =>
    toDouble(gap) * GUARD.magnification > Math.max(1, Math.abs(toDouble(least)));
  return isClear(first.minus(least)) || isClear(after.minus(before));
}

/**
 * A changing number does not follow its true value, as a constant does. So the rounded numbers are nudged, each by its own
 * amount, and no coefficient of any stage may then move by much more than they did, at any u.
 */
function survivesNudge(proof: RateProof, stages: Stages, checkpoint?: Checkpoint): boolean {
  return [1, -1].some((sign) => {
    const nudged = proof.rounded.flatMap(({ of, value }, at) => {
      const factor = ONE.plus(decimal(sign * GUARD.nudge * Number((1 + Math.sin(at + 1) / 2).toFixed(3))));
      return of === 'name' ? [] : { of, value: toText((Rational.parse(value) as Rational).times(factor)) };
    });
    try {
      const other = stagesOf(stages.file, stages.plan, { rounded: nudged, checkpoint });
      return (['start', 'step', 'end'] as const).every((part) => {
        const [given, moved] = [stages, other].map((all) => formsOf(all[part]));
        const [a, b] = [given, moved].map((all) => all.get('0 carried')?.get('') ?? Ratio.ZERO);
        if (part === 'start' && !a.equals(b) && !leavesTheEdge(proof)) return false;
        return [...new Set([...given.keys(), ...moved.keys()])].every((name) => {
          checkpoint?.();
          return isSteady(given.get(name), moved.get(name));
        });
      });
    } catch (error) {
      // A stored value may be too near the edge of what is allowed for a nudge that way.
      if (error instanceof LanguageError) return false;
      throw error;
    }
  });
}

/** The exact checks, and then the one that rounding has not been magnified. */
export function checkRateWithGuard(json: unknown, checkpoint?: Checkpoint): RateCheck {
  const exact = checkRateProof(json, checkpoint);
  const { valid, checks, proof, stages } = exact;
  if (!valid || !stages?.rounded.length) return exact;
  const slowness = 1 / Math.abs(1 - toDouble(atZero(inU(proof.step.rho))));
  const guard = check(
    'rounding',
    (!survivesNudge(proof, stages, checkpoint) ||
      magnification(proof, stages) > GUARD.magnification ||
      (slowness > GUARD.magnification && !inU(proof.step.rho).minus(Ratio.ONE).isZero)) &&
      'the problem or the weights magnify the rounding of irrational numbers, so the bound may be false for the true ones',
    'no one round magnifies the rounding of irrational numbers, though over very many it may add up',
  );
  return { ...exact, valid: guard.passed, checks: [...checks, guard] };
}
