// Proofs from the textbook, written by hand from docs/theorem-proofs.md.
import { AT_MOST_ONE, endOf, facts, induction, multipliers, potential, proofOf, square } from './proofs.js';

const STATE = [{ name: 'x', index: [0], moving: 0, shape: 'vector' }];

/** weight·‖x[k] − x*‖² */
const distance = (weight) => [
  [weight, 'state x[k]', 'state x[k]'],
  [`-2*${weight}`, 'state x[k]', 'point 1'],
  [weight, 'point 1', 'point 1'],
];

/** V = h·k·(f(x[k]) − f*) + L·‖x[k] − x*‖²/2 − L·R²/2 */
export const DESCENT = proofOf(
  [
    ...['param N = 3', 'param L = 1', 'param R = 1', 'param h = 1', 'f = smooth_convex(L)', 'xs = minimizer(f)'],
    ...['x[0] = point()', 'assume norm(x[0] - xs)^2 <= R^2'],
    ...['for k = 0:N-1', 'x[k+1] = x[k] - h/L*grad(f, x[k])', 'end', 'maximize f(x[N]) - f(xs)'],
  ],
  {
    forAll: ['L > 0', 'R > 0', '0 < h <= 1'],
    bound: 'L*R^2/(2*h*N)',
    from: 1,
    point: { N: '1', L: '1', R: '1', h: '1' },
    ...induction({
      window: { state: STATE, ending: true },
      potential: potential(['h*k', 'f 1'], ['-h*k', 'class 1 f 1'], ...distance('L/2'), ['-L*R^2/2']),
      start: { multipliers: multipliers({ 'assume 1': 'L/2' }) },
      step: {
        multipliers: multipliers({ 'class 1 interpolation 1 2': 'h', 'class 1 interpolation 2 3': 'h*(k + 1)' }),
        matrices: [
          square('h*(1 - h)/(2*L) + h^2*(k + 1)/(2*L)', { 'class 1 g 2': '1' }),
          square('h^2*(k + 1)/(2*L)', { 'class 1 g 3': '1' }),
          square('h*(1 - h)*(k + 1)/(2*L)', { 'class 1 g 2': '1', 'class 1 g 3': '-1' }),
        ],
      },
      end: {
        weight: 'h*N',
        offset: 'L*R^2/2',
        facts: facts(['N > 0', '(N - 1) + 1']),
        matrices: [square('L/2', { 'state x[k]': '1', 'point 1': '-1' })],
      },
    }),
  },
);

/** Banach's iteration, with V = ‖x[k] − x*‖² − q^(2k). */
export const CONTRACTION = proofOf(
  [
    ...['param N = 3', 'param q = 1/2', 'T = lipschitz(q)', 'xs = fixed_point(T)', 'x[0] = point()'],
    ...['assume norm(x[0] - xs)^2 <= 1', 'for k = 0:N-1', 'x[k+1] = T(x[k])', 'end', 'maximize norm(x[N] - xs)^2'],
  ],
  {
    forAll: ['0 < q < 1'],
    bound: 'q^(2*N)',
    from: 0,
    point: { N: '1', q: '1/2' },
    ...induction({
      window: { state: STATE },
      potential: potential(...distance('1'), ['-q^(2*k)']),
      start: { multipliers: multipliers({ 'assume 1': '1' }) },
      step: { rho: 'q^2', multipliers: multipliers({ 'class 1 lipschitz 1 2': '1' }) },
      end: { weight: '1', offset: 'q^(2*N)' },
    }),
  },
);

const FACTOR = '1 - 2*gamma*mu + gamma^2*L^2';

/** One forward step on a strongly monotone and Lipschitz operator. */
export const FORWARD_STEP = proofOf(
  [
    ...['param L = 2', 'param mu = 1', 'param gamma = 1/4', 'A = monotone(mu = mu, lipschitz = L)'],
    ...['x, y = point(), point()', 'assume norm(x - y)^2 <= 1', 'maximize norm(x - gamma*A(x) - y + gamma*A(y))^2'],
  ],
  {
    forAll: ['0 < mu < L', 'gamma > 0'],
    bound: FACTOR,
    point: { L: '2', mu: '1', gamma: '1/4' },
    facts: facts(['L > 0', '(L - mu) + mu']),
    end: {
      weight: '1',
      offset: FACTOR,
      multipliers: multipliers({
        'class 1 monotone 1 2': '2*gamma',
        'class 1 lipschitz 1 2': 'gamma^2',
        'assume 1': '(1 - gamma*mu)^2 + gamma^2*(L - mu)*(L + mu)',
      }),
    },
  },
);

/** Nesterov's sequence has 2·t ≥ k + 2, since √(1 + 4t²) − 2t = 1/(√(1 + 4t²) + 2t). */
export const MOMENTUM = proofOf(
  ['param N = 3', ...AT_MOST_ONE, 't = 1', 'for k = 0:N-1', 't = (1 + sqrt(1 + 4*t^2))/2', 'end', 'maximize u/t'],
  {
    bound: '2/(N + 2)',
    from: 0,
    point: { N: '1' },
    ...induction({
      window: { state: [{ name: 't', shape: 'number' }] },
      numbers: { t: 't' },
      invariants: ['2*t >= k + 2'],
      step: {
        facts: facts(
          ['t > 0', '((2*t - k - 2) + k + 2)/2'],
          ['sqrt(1 + 4*t^2) > k + 2', '(2*t - k - 2) + 1/(sqrt(1 + 4*t^2) + 2*t)'],
        ),
      },
      end: endOf('1', {
        weight: 't',
        facts: facts(['t > 0', '((2*t - N - 2) + N + 2)/2']),
      }),
    }),
  },
);

/** h·u ≤ |h| for |u| ≤ 1, on each side of zero. */
export const TWO_SIDES = proofOf(['param h = 1', ...AT_MOST_ONE, 'assume u >= -1', 'maximize h*u'], {
  forAll: ['-1 <= h <= 1'],
  bound: 'abs(h)',
  point: { h: '1' },
  cases: [
    { when: 'h >= 0', end: endOf('h') },
    { when: 'h < 0', end: endOf('-h', { multipliers: multipliers({ 'assume 2': '-h' }) }) },
  ],
});

export const TEXTBOOK = { DESCENT, CONTRACTION, FORWARD_STEP, MOMENTUM, TWO_SIDES };
