// One stage or run of a proof of version 4: its names, its numbers, and why those have the signs that the proof needs.

import type { End, Fact } from '../../../certificates/theorem/claim/proof.js';
import type { Names as Numbers, Region } from '../../../certificates/theorem/claim/region.js';
import { isOneSided } from '../../../certificates/theorem/claim/signs.js';
import { areEqual, type Polynomial } from '../../../language/algebra/polynomial.js';
import type { Ratio } from '../../../language/algebra/ratio.js';
import { Prover } from '../../models/claim/signs/prover.js';
import { type Comparison, compared, type Formula, minus, sum, times } from '../formula.js';
import { sourceOf } from '../source.js';
import type { Restated } from '../statement/restate.js';
import { listed, type Sentence, say } from '../theorem.js';
import { inFull } from './long-numbers.js';
import type { Coefficients, Weight } from './multipliers.js';
import { Names, type Run } from './names.js';
import { hypothesisOf, SignReasons } from './signs.js';
import { Sums } from './sums.js';
import { Symbols } from './symbols.js';

const areAlike = (a: Formula, b: Formula): boolean => sourceOf(a) === sourceOf(b);

export class Stage implements Coefficients {
  readonly symbols: Symbols;
  readonly names: Names;
  private readonly facts: (readonly Fact[])[];
  private readonly hypotheses: Polynomial[];

  /** `counter` is what the statement calls the proof's counter here. */
  constructor(
    restated: Restated,
    run: Run,
    private readonly region: Region,
    stored: readonly (readonly Fact[] | undefined)[],
    counter: Readonly<Record<string, Formula>> = {},
  ) {
    // Factors, pivots and squares that the proof does not have need facts of their own.
    this.facts = [...stored.map((facts) => facts ?? []), new Prover(region).facts];
    this.symbols = new Symbols(region, { ...restated.parameters, ...counter }, run.labels);
    this.names = new Names(restated, run, new Sums(restated.vocabulary, this.symbols));
    const all = region.signs.hypotheses.flatMap(({ value }) => hypothesisOf(value, this.symbols));
    this.hypotheses = all.filter((p, at) => all.findIndex((other) => areEqual(p, other)) === at);
  }

  readonly value = (text: string): Ratio => this.region.value(text);
  readonly reduced = (value: Ratio): Ratio => this.symbols.reduced(value);
  readonly isNeverZero = (value: Ratio): boolean => this.symbols.isNeverZero(value);

  isShown(value: Ratio): boolean {
    return this.reasons().isShown(value);
  }

  signsOf(weights: readonly Weight[]): Formula[] {
    return weights.reduce((all, weight) => all.add(weight), this.reasons()).lines;
  }

  /** What the identity takes from the definitions of the numbers that the file names. */
  get relations(): Sentence[] {
    const { relations } = this.symbols;
    return relations.length > 0 ? [say`Note that ${listed(relations)}.`] : [];
  }

  /** Why an invariant holds of these numbers, where it reads as `claim`. Later reasons may rest on it. */
  invariant(text: string, numbers: Numbers, claim: Formula): Sentence {
    const [{ sides }, reasons] = [claim as Comparison, this.reasons()];
    const gaps = this.region.gaps(text, numbers);
    const values = gaps.flatMap(({ value, signs }, at) => {
      if (isOneSided(signs)) reasons.add({ value: signs.includes(1) ? value : value.negated() }, !signs.includes(0));
      const [gap, written] = [sum([sides[at], minus(sides[at + 1])]), this.symbols.formula(value)];
      return areAlike(gap, written) || areAlike(sides[at], written) ? [] : compared(gap, '==', written);
    });
    this.hypotheses.unshift(...gaps.flatMap(({ value }) => hypothesisOf(value, this.symbols)));
    const all = [...values, ...reasons.lines.filter((line) => !areAlike(line, claim))];
    return say`The invariant ${claim} holds${all.length > 0 ? say`, since ${listed(all)}` : ''}.`;
  }

  /** The two sides of weight·objective ≤ offset, and why that gives the claim: weight > 0 and offset ≤ weight·bound. */
  ending(end: End, objective: Formula, bound: Ratio): { least: Formula; most: Formula; closing: Formula[] } {
    const [weight, offset] = [end.weight, end.offset].map(this.value);
    // The offset may all but cancel weight·bound.
    const [scale, most] = [weight, offset].map((value) => inFull(this.symbols.exact(value)));
    const [claimed, gap] = [times(scale, this.names.restated.statement.bound), weight.times(bound).minus(offset)];
    const reasons = this.reasons().add({ value: weight, because: end.weight }, true);
    const { lines } = reasons;
    if (!weight.constant && !lines.some(({ sides }) => areAlike(sides[0], scale)))
      reasons.addLine(scale, undefined, [1]);
    if (!gap.vanishes)
      reasons.add({ value: gap }).addLine(inFull(sum([claimed, minus(most)])), this.symbols.formula(gap), [0, 1]);
    const equal = gap.vanishes && !areAlike(most, claimed) ? [compared(most, '==', claimed)] : [];
    return { least: times(scale, objective), most, closing: [...lines, ...equal] };
  }

  private reasons(): SignReasons {
    return new SignReasons(this.symbols, this.facts, this.hypotheses);
  }
}
