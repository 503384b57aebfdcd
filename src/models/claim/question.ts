// What every form of proof of one case has in common: its identities' conditions, its scales and its charts.

import { namesIn } from '../../../certificates/theorem/claim/check.js';
import type { Indeterminates } from '../../../certificates/theorem/claim/indeterminates.js';
import type { Region } from '../../../certificates/theorem/claim/region.js';
import type { Setting } from '../../../certificates/theorem/claim/setting.js';
import { normalised } from '../../../certificates/theorem/claim/signs.js';
import type { Goal, Outline } from '../../../certificates/theorem/claim/stages.js';
import type { Forms } from '../../../certificates/theorem/loop/forms.js';
import { CONSTANT, SQUARES } from '../../../certificates/theorem/loop/identity.js';
import type { StageName, View } from '../../../certificates/theorem/loop/stages.js';
import type { Polynomial } from '../../../language/algebra/polynomial.js';
import { degreeIn, type Indeterminate, monomialsOf } from '../../../language/algebra/polynomial.js';
import type { Linear, Quadratic } from '../../../language/algebra/quadratic.js';
import { addTo, inner, vectorsOfKey } from '../../../language/algebra/quadratic.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf, Symbolic } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { Vector } from '../../../language/model/vector.js';
import type { Num } from '../../../language/numbers/number.js';
import { MINUS_ONE, ONE, type Rational, roundTo } from '../../../language/numbers/rational.js';
import { memoised } from '../../memoised.js';
import type { Monomial, Usable } from '../potential/relevant.js';
import { monomialsIn, Relevant, squaresIn, usableIn } from '../potential/relevant.js';
import type { Growth } from './growth.js';
import type { LoopReading } from './reading.js';
import { type Homogeneous, Scales } from './scales.js';
import { CLAIMS } from './settings.js';
import { Chart, type Substitution } from './signs/chart.js';
import { genericProbes } from './signs/equations.js';
import { factoredText, factorsOf } from './signs/factors.js';
import { productOf } from './signs/orthant.js';
import type { Prover } from './signs/prover.js';

/** One stage of the argument. */
export interface Part {
  readonly name: StageName;
  readonly region: Region;
  readonly prover: Prover;
  readonly usable: Usable;
  /** The potential's monomials in each of its windows. */
  readonly monomials: readonly (readonly Quadratic<Ratio>[])[];
  readonly basis: readonly (readonly [unknown: number, unit: Rational])[];
  /** Each row of a matrix condition: its names in a proof, their shares, and their names among the scales. */
  rowsOf(id: string): (readonly [name: string, share: Rational, id: string])[][] | undefined;
}

interface Loop {
  readonly outline: Outline;
  readonly start: Part;
  readonly step: Part;
  readonly monomials: readonly Monomial[];
  readonly hasConstants: boolean;
  readonly growths: readonly Growth[];
  /** What the potential's constant term may be a multiple of. */
  readonly constants: readonly Ratio[];
}

export interface DirectReading {
  readonly setting: Setting;
  readonly goal: Goal;
  readonly prover: Prover;
}

const formsIn = ({ conditions, matrices }: Usable): Quadratic<Ratio>[] => [
  ...conditions.map(({ form }) => form),
  ...matrices.flatMap(({ entries }) => entries.flat()),
];

/** A form's entries, each with its unknowns by their names among the scales. */
const entriesIn = (stage: StageName, form: Quadratic<Ratio>): Homogeneous =>
  Array.from(form, ([key, entry]) => [
    key.includes(',') ? vectorsOfKey(key).map((at) => `${stage} vector ${at}`) : key ? [`${stage} number ${key}`] : [],
    entry,
  ]);

/** Everything in a stage that has one dimension. */
function quantitiesOf(stage: StageName, forms: Forms, views: readonly View[]): [string, Homogeneous][] {
  const { conditions, matrices } = usableIn(forms);
  return [
    ...conditions.map(({ id, form }): [string, Homogeneous] => [`${stage} ${id}`, entriesIn(stage, form)]),
    [`${stage} ${CONSTANT}`, [[[], Ratio.ONE]]],
    ...matrices.flatMap(({ id, entries }) =>
      entries.flatMap((row, i) =>
        row.flatMap((form, j): [string, Homogeneous][] => {
          const name = `${stage} ${id} entry ${i} ${j}`;
          return [[name, [...entriesIn(stage, form), [[i, j].map((at) => `${stage} ${id} row ${at}`), Ratio.ONE]]]];
        }),
      ),
    ),
    ...views.flatMap(({ slots, numbers }) => [
      ...Array.from(slots, ([name, slot]): [string, Homogeneous] => [
        `slot ${name}`,
        slot instanceof Vector
          ? Array.from(forms.vector(slot), ([at, entry]) => [[`${stage} vector ${at}`], entry])
          : entriesIn(stage, forms.scalar(slot)),
      ]),
      ...Array.from(numbers, ([label, value]): [string, Homogeneous] => [
        `number ${label}`,
        [[[], ratioOf(value as Num)]],
      ]),
    ]),
  ];
}

/**
 * The same squares, where each point of the state stands for its difference from the one before. With a slow rate those
 * differences are small beside the distance to a solution, and the solver can scale only what is a vector of its own.
 */
function inDifferences(
  { basis, rows }: ReturnType<typeof squaresIn>,
  isOfState: (unknown: number) => boolean,
): { change: (form: Quadratic<Ratio>) => Quadratic<Ratio>; rows: Map<number, Rational>[] } {
  // A point's row has another point subtracted from it.
  const places = [...basis.keys()].filter(
    (at) => isOfState(basis[at][0]) && rows[at].size === 2 && [...rows[at].values()].reduce((a, b) => a.plus(b)).isZero,
  );
  const points = places.map((at) => basis[at][0]);
  const sumOf = (unknown: number): Linear<Ratio> =>
    new Map(
      (points.includes(unknown) ? points.slice(0, points.indexOf(unknown) + 1) : [unknown]).map((own) => [
        own,
        Ratio.ONE,
      ]),
    );
  const change = (form: Quadratic<Ratio>): Quadratic<Ratio> =>
    [...form].reduce((all, [key, entry]) => {
      const [u, v] = vectorsOfKey(key).map(sumOf);
      return addTo(all, u ? inner(u, v) : [[key, Ratio.ONE]], entry);
    }, new Map<string, Ratio>());
  const earlier = (at: number): Map<number, Rational> => rows[places[places.indexOf(at) - 1]] ?? new Map();
  return {
    change: points.length > 1 ? change : (form) => form,
    rows: rows.map((row, at) => addTo(new Map(row), earlier(at), MINUS_ONE)),
  };
}

export class Question {
  readonly setting: Setting;
  readonly scales: Scales;
  objective: Quadratic<Ratio>;
  readonly bound: Ratio;
  readonly end: Part;
  readonly loop?: Loop;
  /** The factors by which a round may multiply the potential: those of the bound's powers, or else 1. */
  readonly rhos: readonly { readonly rho: string; readonly withN?: boolean }[];
  private readonly indeterminates: Indeterminates;
  /** A power that divides the bound is replaced by its inverse, and so is a carried number that falls to zero. */
  private readonly inverses = new Map<Indeterminate, Ratio>();
  private readonly shaping = new Set<Indeterminate>();

  constructor(private readonly reading: LoopReading | DirectReading) {
    const stages = 'stages' in reading ? reading.stages : undefined;
    const goal = stages?.goal ?? (reading as DirectReading).goal;
    const { region, forms, bound } = goal;
    [this.setting, this.bound, this.objective] = [reading.setting, bound, forms.scalar(goal.objective)];
    this.indeterminates = region.indeterminates;
    const provers: Partial<Record<StageName, Prover>> = 'stages' in reading ? reading.provers : { end: reading.prover };
    const all = stages
      ? (['start', 'step', 'end'] as const).map((name) => ({
          name,
          ...stages[name],
          region: stages.numbers[name].region,
        }))
      : [{ name: 'end' as const, forms, views: [], region }];
    const objective = entriesIn('end', this.objective);
    const quantities = all.flatMap((stage) => [
      ...quantitiesOf(stage.name, stage.forms, stage.views),
      ...stage.region.signs.hypotheses.map(({ value }, at): [string, Homogeneous] => [
        `${stage.name} hypothesis ${at}`,
        [[[], value]],
      ]),
    ]);
    const positive = this.setting.symbols
      .map((name) => this.indeterminates.named(name))
      .filter((x) => region.has({ value: Ratio.variable(x), signs: [1] }));
    this.scales = new Scales(region.signs, [...quantities, ['objective', [...objective, [[], bound]]]], positive);

    const probes = genericProbes(this.scales.values);
    const relevant = stages && new Relevant(stages, probes, probes[0]);
    const monomials = relevant?.monomials.filter(({ length }) => length > 0) ?? [];
    const [end, step, start] = all.toReversed().map((stage): Part => {
      const whole = relevant?.[stage.name] ?? usableIn(stage.forms);
      const views = stage.views.map((view) => monomialsIn(stage.forms, view, monomials));
      const used = [...formsIn(whole), ...views.flat(), ...(stage.name === 'end' ? [this.objective] : [])];
      const { vectors } = stage.forms.world.unknowns;
      const squares = squaresIn(stage.forms, used, probes, relevant?.sizes);
      const { change, rows } = inDifferences(squares, (unknown) => vectors[unknown].group === 'state');
      const usable = {
        conditions: whole.conditions.map((condition) => ({ ...condition, form: change(condition.form) })),
        matrices: whole.matrices.map((matrix) => ({
          ...matrix,
          entries: matrix.entries.map((row) => row.map(change)),
        })),
      };
      const [own, { basis }] = [views.map((forms) => forms.map(change)), squares];
      if (stage.name === 'end') this.objective = change(this.objective);
      const rowsOf: Part['rowsOf'] = (id) =>
        id === SQUARES
          ? rows.map((row) => Array.from(row, ([at, share]) => [vectors[at].id, share, `${stage.name} vector ${at}`]))
          : usable.matrices
              .find((matrix) => matrix.id === id)
              ?.rows.map((at) => [[String(at + 1), ONE, `${stage.name} ${id} row ${at}`]]);
      return {
        name: stage.name,
        region: stage.region,
        prover: provers[stage.name] as Prover,
        usable,
        monomials: own,
        basis,
        rowsOf,
      };
    });
    this.end = end;

    const powers = this.powersIn(bound, stages?.outline.names.counter ?? 'N');
    // With a factor p(N)·p(N) before a power, one p goes with the potential, which a round then multiplies by p(k + 1)/p(k).
    const N = this.indeterminates.behind(bound).find(({ name }) => name === 'N');
    const growing = factorsOf(bound)
      .factors.filter(([p, count]) => N && count > 0 && degreeIn(p, N) > 0)
      .map(([p]) => new Ratio(p));
    const gains = growing.flatMap((p) => {
      const k = stages && ratioOf(stages.numbers.step.k);
      const [now, next] = k && N ? [k, k.plus(Ratio.ONE)].map((at) => p.at(new Map([[N, at]])) as Ratio) : [];
      return now ? `*(${factoredText(next.over(now))})` : [];
    });
    const plain = powers.length > 0 ? [...new Set(powers.map(({ rho }) => rho))] : ['1'];
    const shared =
      powers.length > 0 && gains.length > 0 ? plain.map((rho) => ({ rho: rho + gains[0], withN: true })) : [];
    this.rhos = [...shared, ...plain.map((rho) => ({ rho }))];
    if (stages && relevant) {
      const constants = [start, step, end].flatMap(({ usable }) =>
        formsIn(usable).flatMap((form) => form.get('') ?? []),
      );
      const fixed = constants.filter((value) => !this.indeterminates.behind(value).some((x) => this.isClock(x)));
      const multiples = [Ratio.ONE, ...powers.map(({ text }) => step.region.value(text))];
      const kinds = [Ratio.ONE, ...fixed].map((value) => normalised(value.at(this.scales.values) as Ratio)[0]);
      const distinct = kinds.filter((value, at) => kinds.findIndex((other) => other.equals(value)) === at);
      for (const { text, isInverse } of powers)
        for (const x of isInverse ? [step, end].flatMap((part) => part.region.value(text).indeterminates) : [])
          if (this.indeterminates.meaningOf(x).power) this.inverses.set(x, Ratio.ONE.over(Ratio.variable(x)));
      for (const name of (reading as LoopReading).falling)
        this.inverses.set(this.indeterminates.named(name), Ratio.ONE.over(step.region.value(name)));
      this.loop = {
        outline: stages.outline,
        start,
        step,
        monomials,
        hasConstants: relevant.hasConstants,
        growths: (reading as LoopReading).growths,
        constants: distinct.flatMap((value) => multiples.map((power) => value.times(power))),
      };
    }
    const chart = this.chartOf(end, new Map(), { withBound: true });
    const shapes = [start, step, end].flatMap((part) =>
      part ? [...formsIn(part.usable), ...part.monomials.flat()] : [],
    );
    const entries = [...shapes, this.objective].flatMap((form) =>
      [...form].flatMap(([key, entry]) => (key ? entry : [])),
    );
    const variables = this.indeterminates.behind(
      ...entries,
      new Ratio(bound.bottom),
      ...powers.map(({ rho }) => step.region.value(rho)),
    );
    for (const x of variables)
      for (const axis of this.isPower(x) ? [] : chart.map(Ratio.variable(x)).indeterminates) this.shaping.add(axis);
  }

  /** Whether it depends on the counter, on N or on a carried number. */
  isClock(x: Indeterminate): boolean {
    return (
      !this.isPower(x) &&
      (this.isMoving(x) || this.indeterminates.behind(Ratio.variable(x)).some(({ name }) => name === 'N'))
    );
  }

  /** Whether it differs from round to round. */
  isMoving(x: Indeterminate): boolean {
    const { counter, numbers = {} } = 'stages' in this.reading ? this.reading.stages.outline.names : { counter: '' };
    return this.indeterminates
      .behind(Ratio.variable(x))
      .some(({ name }) => name === counter || Object.values(numbers).includes(name));
  }

  /** Whether more than the constants of the problem depend on this axis, so that the proof's coefficients may too. */
  isShaping(x: Indeterminate): boolean {
    return this.shaping.has(x);
  }

  /** Whether a carried number is no fraction at the start. */
  get hasIrrationalStart(): boolean {
    const numbers = 'stages' in this.reading ? this.reading.stages.start.views[0].numbers.values() : [];
    return [...numbers].some((value) => value instanceof Symbolic);
  }

  get hasShape(): boolean {
    return [...this.shaping].some((x) => !this.isClock(x) && !this.indeterminates.meaningOf(x).ball);
  }

  /** The degree in the clock that the bound's form asks of a potential: that of what divides it, or multiplies a power. */
  get leastDegree(): number {
    const { top, bottom } = this.bound;
    return Math.ceil(Math.max(this.degreeOf(bottom), this.rhos[0].rho === '1' ? 0 : this.degreeOf(top)));
  }

  /** The degree of a polynomial in the clock. A root counts for half of its square. */
  degreeOf(p: Polynomial): number {
    const own = (x: Indeterminate): number => (!this.isClock(x) ? 0 : x.square ? this.degreeOf(x.square.top) / 2 : 1);
    return Math.max(0, ...monomialsOf(p).map(([, powers]) => powers.reduce((all, [x, e]) => all + e * own(x), 0)));
  }

  /** `withBound` gives it the bound's indeterminates too, beside those of the stage's forms, and `withN` gives it N. One that `isPlain` has no root that moves. */
  chartOf(part: Part, sample: Substitution, { withBound = false, withN = false, isPlain = false } = {}): Chart {
    const { indeterminates, loop, bound } = this;
    const entriesOf = ({ usable, monomials }: Part): Ratio[] =>
      [...formsIn(usable), ...monomials.flat()].flatMap((form) => [...form.values()]);
    const values = [...entriesOf(part), ...(part === this.end ? this.objective.values() : [])];
    if (part === this.end && (withBound || !loop)) values.push(bound);
    if ('stages' in this.reading && loop) {
      const { step, numbers } = this.reading.stages;
      const inStep = indeterminates.behind(...entriesOf(loop.step));
      const carried = Array.from(step.views[0].numbers.values(), (value) => ratioOf(value as Num));
      const [k, N] = [numbers.step.k, numbers.step.horizon].map(ratioOf);
      const isClocked = loop.growths.length > 0 || indeterminates.behind(bound).some((x) => this.isMoving(x));
      const hasK = !isClocked || inStep.includes(k.indeterminates[0]);
      const fixed = inStep.filter((x) => !this.isMoving(x)).map(Ratio.variable);
      const own = [...(hasK ? [k] : []), ...(withN ? [N] : []), ...carried, ...fixed, ...loop.constants];
      for (const view of part.monomials.keys()) values.push(...own.map((value) => this.inView(value, part, view)));
    }
    const isCondition = (value: Ratio): boolean =>
      value.indeterminates.some(({ name }) => this.setting.symbols.includes(name)) &&
      !indeterminates.behind(value).some((x) => this.isMoving(x));
    values.push(...part.region.signs.hypotheses.map(({ value }) => value).filter(isCondition));
    values.push(
      ...indeterminates
        .behind(bound)
        .filter((x) => !this.isClock(x) && !this.isPower(x))
        .map(Ratio.variable),
    );
    // The exponent of a power is no axis for that.
    const bases = values
      .flatMap((value) => value.indeterminates)
      .map((x) => indeterminates.meaningOf(x).power?.base ?? Ratio.variable(x));
    const powers = indeterminates.behind(...values).filter((x) => this.isPower(x));
    return this.chartWith(
      part,
      [...indeterminates.behind(...bases).filter((x) => !(isPlain && x.square && this.isMoving(x))), ...powers],
      new Map([...this.inverses, ...sample]),
    );
  }

  private chartWith({ region, prover }: Part, variables: readonly Indeterminate[], fixed: Substitution): Chart {
    const rough = variables.flatMap((x) => {
      const { ball } = this.indeterminates.meaningOf(x);
      return ball ? [[x, Ratio.of(roundTo(ball.midpoint, CLAIMS.roughDigits, 'nearest'))] as const] : [];
    });
    return new Chart(region.signs, variables, prover.known, new Map([...this.scales.values, ...fixed]), new Map(rough));
  }

  /** Values of the symbols at some points inside the domain. None if a root would be irrational, or there is no symbol. */
  samples(): Substitution[] {
    const variables = this.chartOf(this.end, new Map(), { withBound: true }).variables.filter(
      (x) => !this.isClock(x) && !this.isPower(x),
    );
    const chart = this.chartWith(this.end, variables, new Map());
    if (chart.roots.length > 0 || !chart.axes.some(({ x }) => this.isShaping(x))) return [];
    const at = (point: Substitution): Substitution =>
      new Map(
        variables.flatMap((x) => (chart.rough.has(x) ? [] : [[x, chart.map(Ratio.variable(x)).at(point) as Ratio]])),
      );
    return [...chart.points()].slice(0, CLAIMS.symbolDegree + 1).map(at);
  }

  /** A function of the step's first window, in another. */
  inView(value: Ratio, part: Part, view: number): Ratio {
    if (part.name === 'step' && view === 0) return value;
    return value.at(new Map(value.indeterminates.map((x) => [x, this.namedIn(part)(view)(x)]))) as Ratio;
  }

  /** The true value of one that a chart has reduced. */
  restore(part: Part, value: Ratio): Ratio {
    return this.scales.restore(part.region, this.inverted(value));
  }

  /** A chart has the inverses of some numbers in their place. This changes one for the other. */
  inverted(value: Ratio): Ratio {
    return value.at(this.inverses) as Ratio;
  }

  private readonly namedIn = memoised((part: Part) =>
    memoised((view: number) => {
      const names = namesIn((this.reading as LoopReading).stages, part.name, view);
      return memoised((x: Indeterminate) => part.region.value(x.name, names));
    }),
  );

  private isPower(x: Indeterminate): boolean {
    return this.indeterminates.meaningOf(x).power !== undefined;
  }

  /** Each product of powers that a term of the bound has, as a formula in the counter, and what a round multiplies it by. */
  private powersIn({ top, bottom }: Ratio, counter: string): { text: string; rho: string; isInverse: boolean }[] {
    const powersOf = (p: Polynomial): (readonly [Indeterminate, number])[][] =>
      monomialsOf(p).map(([, powers]) => powers.filter(([x]) => this.isPower(x)));
    const [below] = powersOf(bottom);
    const all = powersOf(top).flatMap((above) => {
      const factors = [...above, ...below.map(([x, e]) => [x, -e] as const)].map(
        ([x, e]) => [this.indeterminates.meaningOf(x).power?.base as Ratio, e] as const,
      );
      const text = factors.map(([base, e]) => `((${expandedText(base)})^${counter})^(${e})`).join('*');
      return factors.length === 0 ? [] : { text, rho: factoredText(productOf(factors)), isInverse: above.length === 0 };
    });
    return all.filter(({ text }, at) => all.findIndex((other) => other.text === text) === at);
  }
}
