import type { Check } from '../shared/check.js';
import { ProofError } from '../shared/errors.js';
import { INDUCTIONS, type Induction, type InductionName, type Point, type Summand } from './arguments.js';
import { checkInduction } from './check.js';

/** The verdict on a bound for every N, and the argument that was checked, line by line. */
export interface InductionVerdict {
  readonly valid: boolean;
  readonly rigour: 'exact';
  readonly checks: readonly Check[];
  readonly argument: readonly string[];
}

/** Proves one of the paper's bounds for every N, about the true irrational steps, by identities in exact arithmetic. */
export function checkForAllN(name: InductionName): InductionVerdict {
  if (typeof name !== 'string' || !Object.hasOwn(INDUCTIONS, name))
    throw new ProofError('invalid', `there is a proof for every N only of ${Object.keys(INDUCTIONS).join(', ')}`);
  const checks = checkInduction(INDUCTIONS[name]);
  return { valid: checks.every(({ passed }) => passed), rigour: 'exact', checks, argument: inWords(INDUCTIONS[name]) };
}

/** A stage's formulas, with its own indices for k and k + 1. */
function writer(
  k: string,
  next: string,
): { formula: (text: string) => string; terms: (terms: readonly Summand[]) => string } {
  const sub = (index: string): string => (index.length > 1 ? `_{${index}}` : `_${index}`);
  const names: Record<string, string> = {
    t: `θ${sub(k)}`,
    s: `θ${sub(next)}`,
    z: `z${sub(next)}`,
    gk: `g${sub(k)}`,
    gn: `g${sub(next)}`,
    gy: `∇f(y${sub(next)})`,
  };
  const formula = (text: string): string =>
    text
      .replace(/[a-z]+/g, (name) => names[name])
      .replaceAll('^2', '²')
      .replaceAll('*', '·')
      .replaceAll(' - ', ' − ');
  const point = (p: Point): string => ({ k: `x${sub(k)}`, n: `x${sub(next)}`, y: `y${sub(next)}`, '*': 'x*' })[p];
  const term = ([weight, of]: Summand): string =>
    `${weight === '1' ? '' : `${formula(weight)}·`}${typeof of === 'string' ? `‖${formula(of)}‖²` : `Q(${of.map(point).join(', ')})`}`;
  return { formula, terms: (terms) => terms.map(term).join(' + ') };
}

function inWords({ reach, weight, start, step, last }: Induction): string[] {
  const isPrimary = last.point === 'y';
  const [first, any, final] = [
    writer('0', '1'),
    writer('k', 'k+1'),
    isPrimary ? writer('N', 'N+1') : writer('N−1', 'N'),
  ];
  const end = isPrimary ? 'y_{N+1}' : 'x_N';
  const own = last.square === 's + t^2' ? '' : `, but for the last, ${final.formula(`s^2 = ${last.square}`)}`;
  return [
    `Take L = 1, x* = 0, f* = 0 and g_k = ∇f(x_k). Let θ_0 = 1 and each θ be the positive root of ${any.formula('s^2 = s + t^2')}${own}.`,
    'With z_0 = x_0 the method is',
    `  y_{k+1} = x_k − g_k,  z_{k+1} = z_k − ${any.formula(reach === '1' ? 't*gk' : `${reach}*t*gk`)},  x_{k+1} = (1 − 1/θ_{k+1})·y_{k+1} + z_{k+1}/θ_{k+1}.`,
    'For a smooth convex f and any u and v,',
    '  Q(u, v) = f(u) − f(v) − ⟨∇f(v), u − v⟩ − ‖∇f(u) − ∇f(v)‖²/2 ≥ 0.',
    `Let U_k = ${any.formula(weight)}·(f(x_k) − ‖g_k‖²/2) + ‖z_{k+1}‖²/2. Then, identically,`,
    `  start      ‖x_0‖²/2 − U_0 = ${first.terms(start)}`,
    `  step       U_k − U_{k+1} = ${any.terms(step)}`,
    `  last step  ${isPrimary ? 'U_N' : 'U_{N−1}'} − ${final.formula(last.weight)}·f(${end}) = ${final.terms(last.terms)}`,
    'No term on the right is negative. So, by induction and by scaling, for every N ≥ 1 and ‖x_0 − x*‖ ≤ R:',
    `  f(${end}) − f* ≤ LR²/(${final.formula(`2*${last.weight}`.replace('2*2', '4'))})`,
  ];
}
