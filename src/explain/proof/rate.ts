// The theorem of a proof for every N, which is version 3. Its coefficients are functions of one u ≥ 0.

import type { StageName } from '../../../certificates/theorem/loop/stages.js';
import type { Trace } from '../../../certificates/theorem/loop/trace.js';
import { clockOf } from '../../../certificates/theorem/rate/check.js';
import { formulaAt, inU } from '../../../certificates/theorem/rate/formula.js';
import {
  atZero,
  coefficientsOf,
  isNeverZero,
  polynomialOf,
  U,
  withU,
} from '../../../certificates/theorem/rate/half-line.js';
import type { RateProof } from '../../../certificates/theorem/rate/proof.js';
import type { Stages } from '../../../certificates/theorem/rate/stages.js';
import { Indeterminate, over } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import type { Assumption } from '../../../language/model/program.js';
import { asPolynomialIn, ratioText, shifted } from '../../models/potential/text.js';
import {
  arithmetic,
  binary,
  builtIn,
  compared,
  type Formula,
  indexed,
  minus,
  type Name,
  name,
  number,
  plus,
  sum,
  times,
  ZERO,
} from '../formula.js';
import { type Restated, restate } from '../statement/restate.js';
import { type Case, type Equation, say, type Theorem } from '../theorem.js';
import { type Coefficients, weighted } from './multipliers.js';
import { Names } from './names.js';
import { byStage, Potential } from './potential.js';
import { Rounds, type Written } from './rounds.js';
import { byLeadingTerm, Sums } from './sums.js';

export interface CheckedRate {
  readonly proof: RateProof;
  readonly stages: Stages;
  readonly assumptions: readonly Assumption[];
}

/** The checker's test of a sign, by Sturm's theorem, leaves nothing to print. */
const HALF_LINE: Coefficients = {
  value: inU,
  isNeverZero,
  reduced: (value) => value,
  isShown: () => true,
  signsOf: () => [],
};

/** A rational function of u, with a formula for u. */
const inVariable = (ratio: Ratio, u: Formula): Formula =>
  ratio.constant ? number(ratio.constant) : arithmetic(ratioText(ratio, 'u'), { u });

/** The a + b·u that equals `value` at the roots of a quadratic modulus. */
function linearOn(modulus: Ratio, value: Ratio): Ratio {
  const [m0, m1, m2] = coefficientsOf(modulus.top);
  const root = new Indeterminate('u');
  root.square = new Ratio(over(root, [-m0, -m1]), m2);
  const below = new Ratio(value.bottom);
  const conjugate = withU(below, new Ratio(polynomialOf([-m1, -m2]), m2)) as Ratio;
  const [top, norm] = [new Ratio(value.top), below].map(
    (part) => withU(part.times(conjugate), Ratio.variable(root))?.reduced as Ratio,
  );
  return norm.isZero ? value : (top.over(norm).at(new Map([[root, U]])) as Ratio);
}

/** A proof in the names of its statement. */
class Rate {
  readonly restated: Restated;
  readonly k: Name;
  readonly u: Name;
  readonly names: Record<StageName, Names>;
  readonly potential: Potential;
  private readonly rounds: Rounds;
  private readonly proof: RateProof;
  private readonly stages: Stages;

  constructor({ proof, stages, assumptions }: CheckedRate) {
    [this.proof, this.stages] = [proof, stages];
    const { at } = proof.start;
    // The rounds are all alike, so a few N show what any would.
    const samples = [at, at + 1, at + 2]
      .filter((N) => N >= Math.min(proof.from, at + 2))
      .map((N) => ({ values: new Map([['N', `${N}`]]) }));
    this.restated = restate({
      ...proof.problem,
      samples,
      domain: [`N >= ${proof.from}`],
      bound: proof.bound,
      assumptions,
    });
    this.rounds = new Rounds(this.restated, stages.file, stages.end.forms.world as Trace, proof.window.state);
    [this.k, this.u] = [this.rounds.counter, this.restated.vocabulary.letter('uωs')];
    const times = byStage((part) => (N: number) => (part === 'start' ? number(N) : plus(this.k, N - at)));
    this.names = byStage((part) => {
      const { symbols, list } = stages[part].forms;
      const multipleOf = (unknown: number) => {
        const multiple = symbols.scalars.get(unknown);
        return multiple && ([list.formula(multiple.of), multiple.factor] as const);
      };
      const sums = new Sums(
        this.restated.vocabulary,
        byLeadingTerm((ratio) => this.coefficient(part, ratio)),
      );
      return new Names(this.restated, { ...this.rounds.runOf(stages[part], times[part]), multipleOf }, sums);
    });
    this.potential = new Potential(proof.potential, stages, this.rounds, this.names, times);
  }

  /** What the potential's coefficients are functions of, in the run with that N. */
  variableAt(N: Formula): Formula {
    const { clock } = this.proof;
    return !clock ? N : clock.carried === 'k' ? this.carriedAt(N) : indexed(this.restated.vocabulary.letter('τσ'), N);
  }

  /** A formula of the proof in its k, which is the variable. */
  inK(text: string): Formula {
    return inVariable(formulaAt(text, 'k', U), this.variableAt(this.k));
  }

  /** The carried number by the variable, if they are not one. */
  get tie(): Equation[] {
    const { clock } = this.proof;
    return clock && clock.carried !== 'k' ? [{ name: this.carriedAt(this.k), value: this.inK(clock.carried) }] : [];
  }

  /** The potential at N = k, and what its names stand for. */
  written(): { value: Formula; where: Equation[] } {
    const least = this.proof.clock?.least ?? `${this.proof.start.at}`;
    const size = (ratio: Ratio): Formula =>
      inVariable(shifted(ratio, atZero(inU(least)).negated()), this.variableAt(this.k));
    const read = (text: string): Ratio => formulaAt(text, 'k', U.plus(inU(least)));
    return this.potential.written(read, new Sums(this.restated.vocabulary, byLeadingTerm(size)), HALF_LINE);
  }

  private carriedAt(N: Formula): Formula {
    const state = this.proof.window.state.find(({ shape }) => shape === 'number');
    const write = (this.stages.step.forms.world as Trace).named.find(({ cell }) => cell === state) as Written;
    return this.rounds.nameOf(write, (own) => plus(N, own - this.proof.start.at)) as Formula;
  }

  /** A function of u, in the potential's variable before or after the round if it is a polynomial in that. */
  private coefficient(part: StageName, ratio: Ratio): Formula {
    const modulus = this.stages.start.forms.symbols.adjoined?.modulus;
    if (part === 'start') return inVariable(modulus ? linearOn(modulus, ratio) : ratio, this.u);
    const [, before, after] = clockOf(this.proof);
    if (before.minus(U).constant) return inVariable(shifted(ratio, atZero(before).negated()), this.variableAt(this.k));
    for (const [rounds, variable] of [before, after].entries()) {
      const polynomial = asPolynomialIn(variable, ratio);
      if (polynomial) return inVariable(polynomial, this.variableAt(plus(this.k, rounds)));
    }
    return inVariable(ratio, this.u);
  }
}

/** How the carried number, or the variable that is tied to it, grows. */
function clockFacts({ clock, start }: RateProof, rate: Rate): Case['facts'] {
  if (!clock) return [];
  const { k, u } = rate;
  const [first, now, next, last] = [number(start.at), k, plus(k, 1), name('N')].map((N) => rate.variableAt(N));
  const [before, after, least, growth] = [clock.before, clock.after, clock.least, clock.growth].map((text) =>
    inVariable(inU(text), u),
  );
  const line = inVariable(inU(clock.least).plus(inU(clock.growth).times(U.minus(Ratio.of(start.at)))), name('N'));
  return [
    ...rate.tie.map((tie) => ({ says: say`Here ${compared(tie.name, '==', tie.value)}.` })),
    {
      says: say`At the start ${compared(first, '>=', least)}. Wherever ${compared(now, '>=', least)}, there is a ${compared(u, '>=', ZERO)} with`,
      equations: [
        { name: now, value: before },
        { name: next, value: after },
      ],
    },
    { says: say`So a round adds at least ${growth} to it, and ${compared(last, '>=', line)}.` },
  ];
}

export function theoremOfRate(checked: CheckedRate, notes: readonly string[]): Theorem {
  const { proof, stages } = checked;
  const rate = new Rate(checked);
  const { restated, names, k, u } = rate;
  const { statement, vocabulary } = restated;
  const [V, first] = [vocabulary.letter('VΦE'), number(proof.start.at)];
  const [start, now, next] = [first, k, plus(k, 1)].map((N) => indexed(V, N));
  const { value, where } = rate.written();
  const [level, rho] = [proof.start.level, proof.step.rho].map((text) => inVariable(inU(text), u));
  const objective = names.end.sums.scalar(names.end.scalar(stages.end.forms.list.formula(stages.end.objective)));
  const [weight, offset] = [proof.end.weight, proof.end.offset].map((text) =>
    names.end.sums.weight(formulaAt(text, 'k', clockOf(proof)[1])),
  );
  const { adjoined } = stages.start.forms.symbols;
  const root =
    adjoined && sum([builtIn('sqrt', { x: number(atZero(adjoined.square)) }), number(atZero(adjoined.root).negated())]);
  const claims = {
    start: {
      left: sum([level, minus(start)]),
      facts: root && proof.clock ? [say`Let ${compared(u, '==', root)}.`] : [],
    },
    step: { left: sum([times(rho, now), minus(next)]), facts: [] },
    end: { left: sum([now, offset, minus(times(weight, objective))]), facts: [say`The objective is ${objective}.`] },
  };
  const {
    start: opening,
    step: round,
    end,
    ...preamble
  } = rate.potential.identities((part) => ({
    ...weighted(stages[part].forms, proof[part], names[part], HALF_LINE),
    ...claims[part],
  }));
  const total = sum([
    rate.inK(proof.end.offset),
    proof.step.rho === '1' ? level : times(level, binary(rho, '^', plus(k, -proof.start.at))),
  ]);
  const shows = [
    compared(start, '<=', level),
    compared(next, '<=', times(rho, now)),
    compared(times(rate.inK(proof.end.weight), objective), '<=', total),
  ] as const;
  const potential = [{ name: now, value }, ...where];
  const induction = { counter: k, first, last: name('N'), potential, invariants: [], start: opening, round, shows };
  const argument = { ...preamble, when: [], facts: clockFacts(proof, rate), induction, end, closing: [] };
  const rounding = say`Each irrational constant is taken as the proof file rounds it, to about 17 digits.`;
  return {
    ...statement,
    premises: [...statement.premises, ...(stages.rounded.length > 0 ? [rounding] : [])],
    comments: [],
    notes,
    cases: [{ ...argument, glossary: vocabulary.glossaryOf(argument) }],
    spellings: vocabulary.spellings,
  };
}
