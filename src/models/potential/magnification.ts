// A proof is about the method as rounded, and weights near 1e17 make anything of a rounding. This only ever rejects.

import { type Checkpoint, check } from '../../../certificates/shared/check.js';
import { type Stage, type Stages, stagesOf } from '../../../certificates/theorem/loop/stages.js';
import { checkRateProof, clockOf, type RateCheck } from '../../../certificates/theorem/rate/check.js';
import type { Quadratic } from '../../../certificates/theorem/rate/forms.js';
import { inU, pairing, potentialIn } from '../../../certificates/theorem/rate/identity.js';
import { formulaAt } from '../../../certificates/theorem/rate/numbers/formula.js';
import { Ratio } from '../../../certificates/theorem/rate/numbers/ratio.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import { LanguageError } from '../../../language/errors.js';
import type { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { ONE, Rational, toDouble, toText } from '../../../language/numbers/rational.js';
import { decimal } from '../../engine/rounding/fractions.js';
import { valueAt } from './relevant.js';
import { RATES } from './settings.js';

/** The first few rounds, since a weight may vanish at one. Later ones grow only by the degrees. */
const EARLY = [0n, 1n, 2n, 7n];

const sizeOf = (form: Quadratic, factor: Ratio): number =>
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
      ...proof[part].matrices.map((matrix) => sizeOf(pairing(forms, matrix), inU(matrix.weight))),
      ...proof.potential.map((term) => sizeOf(potentialIn(forms, views[0], [term], k), Ratio.ONE)),
    ];
  });
  const { forms, objective } = stages.end;
  return (
    sizes.reduce((a, b) => Math.max(a, b), 0) / sizeOf(forms.scalar(objective), formulaAt(proof.end.weight, 'k', k))
  );
}

/** Everything that a stage says, by name: its conditions, the slots of its windows, its carried numbers and its objective. */
function coefficientsOf(stage: Stage & { readonly objective?: Scalar }): Map<string, Ratio> {
  const { forms, views, objective } = stage;
  const all = new Map<string, Ratio>();
  const note = (name: string, form: ReadonlyMap<string | number, Ratio>): void => {
    for (const [key, entry] of form) all.set(`${name}: ${key}`, entry);
  };
  for (const [id, condition] of forms.conditions) note(id, forms.formula(condition));
  for (const { source, rows } of forms.list.matrices)
    for (const [at, entry] of rows.flat().entries()) note(`${source.id} ${at}`, forms.formula(entry));
  for (const [at, { slots, carried }] of views.entries()) {
    for (const [name, slot] of slots)
      note(`${at} ${name}`, slot instanceof Vector ? forms.vector(slot) : forms.scalar(slot));
    if (carried) all.set(`${at} carried`, carried);
  }
  if (objective) note('objective', forms.scalar(objective));
  return all;
}

/**
 * A changing number does not follow its true value, as a constant does. So the rounded numbers are nudged, each by its own
 * amount, and no coefficient that depends on u may then move by much more than they did, at any u.
 */
function isSteady({ rounded }: RateProof, stages: Stages, checkpoint?: Checkpoint): boolean {
  const most = Ratio.of(decimal(RATES.nudge * RATES.sensitivity)).power(2) as Ratio;
  return [1, -1].some((sign) => {
    const nudged = rounded.flatMap(({ of, value }, at) => {
      const factor = ONE.plus(decimal(sign * RATES.nudge * Number((1 + Math.sin(at + 1) / 2).toFixed(3))));
      return of === 'name' ? [] : { of, value: toText((Rational.parse(value) as Rational).times(factor)) };
    });
    try {
      const other = stagesOf(stages.file, stages.plan, { rounded: nudged, checkpoint });
      return (['step', 'end'] as const).every((part) => {
        const [given, moved] = [stages, other].map((all) => coefficientsOf(all[part]));
        return [...new Set([...given.keys(), ...moved.keys()])].every((key) => {
          const [a, b] = [given, moved].map((all) => all.get(key) ?? Ratio.ZERO);
          const change = a.minus(b);
          checkpoint?.();
          return (
            change.isZero ||
            (a.constant && b.constant) ||
            most.times(a).times(a).minus(change.times(change)).isNeverNegative
          );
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
  const slowness = 1 / Math.abs(1 - toDouble(inU(proof.step.rho).atZero));
  const guard = check(
    'rounding',
    (!isSteady(proof, stages, checkpoint) ||
      magnification(proof, stages) > RATES.magnification ||
      (slowness > RATES.magnification && !inU(proof.step.rho).minus(Ratio.ONE).isZero)) &&
      'the problem or the weights magnify the rounding of irrational numbers, so the bound may be false for the true ones',
    'nothing magnifies the rounding of irrational numbers',
  );
  return { ...exact, valid: guard.passed, checks: [...checks, guard] };
}
