// What is known of signs on one domain. Nothing here searches: a sign is recorded, or follows term by term from such.

import { primitive } from '../../../language/algebra/divisors.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { leading } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Domain } from '../../../language/algebra/symbolic.js';
import type { Indeterminates } from './indeterminates.js';

/** Those of −1, 0 and 1 that a value may have. With none, the domain is empty. */
export type SignSet = readonly number[];

export const ANY_SIGN: SignSet = [-1, 0, 1];

const those = (test: (sign: number) => boolean): SignSet => ANY_SIGN.filter(test);

export const isOneSided = (signs: SignSet): boolean => !(signs.includes(1) && signs.includes(-1));

export const both = (a: SignSet, b: SignSet): SignSet => a.filter((sign) => b.includes(sign));

export const productSigns = (a: SignSet, b: SignSet): SignSet =>
  those((sign) => a.some((x) => b.some((y) => x * y === sign)));

export const sumSigns = (a: SignSet, b: SignSet): SignSet =>
  those((sign) => a.some((x) => b.some((y) => x * y < 0 || Math.sign(x + y) === sign)));

export const powerSigns = (a: SignSet, exponent: number): SignSet =>
  those((sign) => a.some((x) => x ** Math.abs(exponent) === sign));

export interface Known {
  readonly value: Ratio;
  readonly signs: SignSet;
}

/** The value as a constant of this sign times one that is the same for all its multiples. */
export function normalised({ top, bottom }: Ratio): [value: Ratio, sign: number] {
  return [new Ratio(primitive(top), primitive(bottom), true), leading(top) < 0n ? -1 : 1];
}

export class Signs implements Domain {
  /** What defines the domain, as against what has been shown from that. */
  readonly hypotheses: Known[] = [];
  /** A search puts its prover here, which may record facts. A check has none. */
  onDoubt?: (value: Ratio, isEnough: (signs: SignSet) => boolean) => void;
  /** Set once two things that are known contradict each other. */
  isEmpty = false;
  private readonly known = new Map<number, Known[]>();

  constructor(readonly indeterminates: Indeterminates) {}

  assume(value: Ratio, signs: SignSet): void {
    if (!value.constant) this.hypotheses.push({ value, signs });
    this.record(value, signs);
  }

  record(given: Ratio, signs: SignSet): void {
    const [value, sign] = normalised(given);
    this.isEmpty ||= both(this.evident(given), signs).length === 0;
    const { size } = value;
    this.known.set(size, [...(this.known.get(size) ?? []), { value, signs: productSigns(signs, [sign]) }]);
  }

  signsOf(value: Ratio, isEnough: (signs: SignSet) => boolean): SignSet {
    const signs = this.evident(value);
    if (!this.onDoubt || isEnough(signs)) return signs;
    this.onDoubt(value, isEnough);
    return this.evident(value);
  }

  /** No denominator is zero on the domain, since each comes from a divisor that was shown not to be. */
  evident(value: Ratio): SignSet {
    if (value.vanishes) return [0];
    const sign = value.constant?.sign ?? this.indeterminates.ballOf(value)?.sign;
    if (sign) return [sign];
    const [top, bottom] = [value.top, value.bottom].map((p) => both(this.recorded(new Ratio(p)), this.byTerms(p)));
    return both(this.recorded(value), productSigns(top, both(bottom, [-1, 1])));
  }

  private recorded(given: Ratio): SignSet {
    const candidates = this.known.get(given.size);
    if (!candidates) return ANY_SIGN;
    const [value, sign] = normalised(given);
    const all = candidates.filter((known) => known.value.equals(value)).map(({ signs }) => signs);
    return productSigns(all.reduce(both, ANY_SIGN), [sign]);
  }

  private byTerms(p: Polynomial): SignSet {
    if (typeof p === 'bigint') return [p > 0n ? 1 : p < 0n ? -1 : 0];
    const sign = this.indeterminates.meaningOf(p.x).ball?.sign;
    const own = sign ? [sign] : this.recorded(Ratio.variable(p.x));
    return p.coefficients.map((c, j) => productSigns(this.byTerms(c), powerSigns(own, j))).reduce(sumSigns);
  }
}
