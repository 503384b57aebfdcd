// The feasible points of (D) and (D′) that are known for every N. See docs/mathematics.md for their sources.
import type { Arithmetic } from '../shared/arithmetic.js';

/** Which iterate is measured: x_R (`secondary`) or y_{R+1} = x_R − ∇f(x_R)/L (`primary`), after R rows of steps. */
export type Sequence = 'secondary' | 'primary';

/** A point of (D), or of (D′) for the primary sequence. If feasible, it proves the bound ½LR²γ. */
export interface Certificate<Value = number> {
  readonly sequence: Sequence;
  readonly steps: readonly (readonly Value[])[];
  /** λ_1, …, λ_N */
  readonly lambda: readonly Value[];
  /** τ_0, …, τ_N */
  readonly tau: readonly Value[];
  readonly gamma: Value;
}

/** The certificates that come in closed form. */
export type CertificateName = 'ogm' | 'lemma1' | 'fgm' | 'gm';

export const CERTIFICATE_NAMES: readonly CertificateName[] = ['ogm', 'lemma1', 'fgm', 'gm'];

export interface ClosedForm<T> extends Certificate<T> {
  /** w, where the LMI's matrix is claimed to be wwᵀ. */
  readonly factor?: readonly T[];
}

/** `step` is GM's constant h; the others ignore it. */
export function closedForm<T>(name: CertificateName, N: number, step: T, arithmetic: Arithmetic<T>): ClosedForm<T> {
  return name === 'gm' ? gradientMethod(N, step, arithmetic) : acceleratedMethod(name, N, arithmetic);
}

function acceleratedMethod<T>(
  name: Exclude<CertificateName, 'gm'>,
  N: number,
  arithmetic: Arithmetic<T>,
): ClosedForm<T> {
  const { of, add, subtract, multiply, divide, sqrt } = arithmetic;
  const [one, two] = [of(1), of(2)];
  const square = (a: T): T => multiply(a, a);

  // t_{i+1} = (1 + √(1 + 4t_i²))/2. OGM's θ is the same but for an 8 in the last step.
  const t = [one];
  for (let i = 0; i < N; i++) {
    const spread = of(name === 'ogm' && i === N - 1 ? 8 : 4);
    t.push(divide(add(one, sqrt(add(one, multiply(spread, square(t[i]))))), two));
  }

  const steps: T[][] = [];
  for (let i = 0; i < N; i++) {
    const momentum = divide(subtract(t[i], one), t[i + 1]);
    const row = (steps[i - 1] ?? []).map((h, k) => multiply(momentum, k === i - 1 ? subtract(h, one) : h));
    const newest = add(one, momentum);
    steps.push([...row, name === 'fgm' ? newest : add(newest, divide(t[i], t[i + 1]))]);
  }

  const weight = divide(name === 'ogm' ? two : one, square(t[N]));
  const w = t.map((value, i) => (name === 'ogm' && i === N ? divide(value, two) : value));
  return {
    sequence: name === 'lemma1' ? 'primary' : 'secondary',
    steps,
    lambda: t.slice(0, N).map((value) => multiply(weight, square(value))),
    tau: w.map((value) => multiply(weight, value)),
    gamma: name === 'fgm' ? weight : divide(weight, two),
    factor: name === 'fgm' ? undefined : [...w, of(0.5)].map((value) => multiply(sqrt(weight), value)),
  };
}

function gradientMethod<T>(N: number, step: T, { of, add, subtract, multiply, divide }: Arithmetic<T>): ClosedForm<T> {
  const zero = of(0);
  // λ_i = i/(2N + 1 − i). With λ_0 = 0 and λ_{N+1} = 1, Λ says that τ_i = λ_{i+1} − λ_i.
  const chain = Array.from({ length: N + 2 }, (_, i) => (i > N ? of(1) : divide(of(i), of(2 * N + 1 - i))));
  return {
    sequence: 'secondary',
    steps: Array.from({ length: N }, (_, i) => [...Array<T>(i).fill(zero), step]),
    lambda: chain.slice(1, -1),
    tau: chain.slice(1).map((next, i) => subtract(next, chain[i])),
    gamma: divide(of(1), add(multiply(of(2 * N), step), of(1))),
  };
}
