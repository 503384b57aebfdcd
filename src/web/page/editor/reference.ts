// The language in brief, for the panel beside the editor and for completion. docs/language.md has it in full.

/** In a call, what follows a `;` is given by name. */
export type Entry = readonly [form: string, meaning: string];

export const REFERENCE: Readonly<Record<string, readonly Entry[]>> = {
  Statements: [
    ['param N = 5', 'A constant or a list, which gets a field below the editor'],
    ['x[k+1] = e', 'A name, plain or indexed by any integers. Also a, b = e1, e2'],
    ['for k = 0:N-1 … end', 'Both ends count. Also a:step:b, or a list'],
    ['if k == 0 … elseif … else … end', 'The test is on numbers'],
    ['phi(k, x) = e', 'Your own function. Also function step(x) … return a, b … end'],
    ['assume a <= b', 'On scalars, also with >= or ==. On vectors, u == v'],
    ['assume x in C', 'x is in the set, or in the domain'],
    ['maximize e', 'What is measured, exactly once. For the best iterate take a min'],
    ['# …', 'A comment, to the end of the line'],
  ],
  'Classes of functions': [
    ['smooth_convex(L, mu = 0; lipschitz)', 'L-smooth and mu-strongly convex'],
    ['convex(; mu, lipschitz, differentiable)', 'Closed and convex'],
    ['smooth(L, mu = -L)', 'Curvature between mu and L, so it need not be convex'],
    ['quadratic(L, mu = 0)', 'A quadratic with eigenvalues in [mu, L]'],
    ['indicator(; diameter, radius)', 'A closed convex set'],
    ['support(; radius)', 'The support function of such a set'],
    ['upper_quadratic_growth(L)', 'Convex, and below a quadratic about its minimiser'],
    ['restricted_secant(L, mu)', 'The restricted secant inequality and an error bound. It has no values'],
    ['lojasiewicz(L, mu; refined)', 'L-smooth, with ‖∇f‖² ≥ 2 mu (f − f*)'],
    ['block_smooth_convex(P, L; refined)', 'Convex, with a list of constants for the blocks of P'],
    ['function_class(rule; differentiable)', 'Your own: rule(xi, gi, fi, xj, gj, fj) is ≥ 0'],
    ['conjugate(f)', 'The convex conjugate'],
  ],
  'Classes of operators': [
    ['monotone(; mu, lipschitz, cocoercive, refined)', 'Maximally monotone'],
    ['nonexpansive()', '1-Lipschitz'],
    ['lipschitz(L)', 'L-Lipschitz'],
    ['comonotone(rho)', '⟨Δg, Δx⟩ ≥ rho ‖Δg‖²'],
    ['linear(L)', 'Linear, of norm at most L'],
    ['symmetric(L, mu = -L)', 'Linear and symmetric, with eigenvalues in [mu, L]'],
    ['skew(L)', 'Linear and skew, of norm at most L'],
    ['operator_class(rule; single_valued)', 'Your own: rule(xi, gi, xj, gj) is ≥ 0'],
    ['mixing(agents, low, high)', 'A gossip matrix W, for W*xs on a list of vectors'],
  ],
  'Points and steps': [
    ['point()', 'Any vector'],
    ['noise(sigma)', 'A random vector with mean zero given the past, and E‖e‖² ≤ sigma²'],
    ['minimizer(F)', 'A minimiser of a function or a sum, such as f + h'],
    ['stationary(F)', 'A point with 0 in ∂F or F'],
    ['fixed_point(T)', 'A point with T(x) = x'],
    ['f(x), A(x)', 'The value of a function, or of an operator'],
    ['grad(f, x)', 'The gradient'],
    ['subgrad(f, x)', 'A subgradient, chosen anew at each call'],
    ['prox(F, gamma, y)', 'The proximal step, or the resolvent'],
    ['project(C, y)', 'The projection on a set'],
    ['linear_minimizer(C, d)', 'A minimiser of ⟨d, ·⟩ over C'],
    ['line_search(f, y, directions)', 'x, g: an exact search from y along a list of directions'],
    ['adjoint(A, y)', 'Aᵀy'],
    ['partition(d)', 'A split of the coordinates into d blocks'],
    ['block(P, i, v)', 'Block i of v'],
  ],
  Scalars: [
    ['norm(v)', 'Square it, or compare it in an assume'],
    ['dot(u, v)', 'The inner product'],
    ['unknown()', 'Any number, chosen for the worst case'],
    ['psd(matrix)', 'After assume: the list of rows is positive semidefinite'],
    ['min(a, b), max(a, b)', 'Of several values, or of one list'],
  ],
  'Numbers and lists': [
    ['+ - * / ^ %', 'Exact, so 0.1 is 1/10. A product needs its *'],
    ['c ? a : b', 'A choice, with && || ! and comparisons'],
    ['sqrt(x), exp(x), log(x), cos(x), sin(x)', 'Of a number. An irrational value is rounded'],
    ['abs(x), floor(x), ceil(x)', 'Of a number'],
    ['pi, Inf', 'Constants'],
    ['[e for k = 1:n]', 'A list, indexed from 1. Also [a, b]'],
    ['sum(list), mean(list), prod(list), length(list)', 'Also as sum(e for k = 1:n)'],
  ],
};

const FORMS = Object.values(REFERENCE)
  .flat()
  .flatMap(([forms, meaning]) => forms.split(/, (?![^(]*\))/).map((form): Entry => [form, meaning]));

export const entryFor = (name: string): Entry | undefined => FORMS.find(([form]) => form.split(/[( ]/)[0] === name);
