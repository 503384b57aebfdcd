// A rate in symbols. Its coefficients are found with numbers at some points, formulas are fitted to them, and the result is proved as a claim.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { squareRoot } from '../../../language/algebra/divisors.js';
import { product } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { type Rational, roundTo, toDouble } from '../../../language/numbers/rational.js';
import { nearFraction } from '../../engine/rounding/fractions.js';
import type { Overseer } from '../../engine/solution.js';
import { unlessRefused } from '../../models/claim/argument.js';
import { ClaimSearch } from '../../models/claim/search.js';
import type { ProofShape } from '../../models/claim/settings.js';
import { Domain } from '../claim/domain.js';
import { linearFit } from './fit.js';
import { settled, valueAtN } from './formula.js';
import { type Law, lawAt, lawOf, matchingLaw, productsAbove } from './laws.js';
import { type Choice, type Form, RateSearch, type Trial } from './search.js';
import { type Site, Sites, termsOf } from './sites.js';

const SYMBOLIC = {
  /** The form of the rate is sought at so many points. */
  probes: 3,
  /** How well a number is known: from the solver, from a bisection, or from a printed bound, whose terms trade off against each other. */
  solved: { share: 2e-4, noise: 1e-5 },
  rho: { share: 0, noise: 3e-4 },
  rounded: { share: 2e-3, noise: 1e-5, most: 0.4 },
  /** The share by which a lower term, which is rounded down to two digits, may be off. */
  lower: 0.07,
  /** A formula that matches may be too tight for an exact proof, and is then multiplied by this. */
  loosening: new Ratio(51n, 50n),
  /** The N at which a bound's lower terms are read off. The last is as good as infinite. */
  horizons: [0, 1, 3, 10, 100, 1e5],
  /** A part of the domain has at least so many points, and at most so many parts are tried. */
  fewest: 5,
  parts: 3,
};

type Found = NonNullable<ReturnType<RateSearch['estimate']>>;

export class SymbolicRateSearch {
  /** With the conditions that the file's own `assume` lines put on the symbols. */
  readonly claim: Claim;
  /** Those of the first point. */
  trials: readonly Trial[] = [];
  /** The proof, as soon as there is one. Its conditions are more than the claim's if it is for a part of the domain. */
  checked?: ClaimCheck;
  /** Whether a rate was proved with numbers, at some point. */
  hasRate = false;
  /** The first formula that fitted and was not proved. */
  unproved?: string;
  readonly sites: Sites;
  private readonly estimates = new Map<string, Found | undefined>();

  /** It throws why the file cannot be read on the domain, if it cannot. */
  constructor(
    given: Claim,
    N: string,
    private readonly choice: Choice,
    private readonly overseer: Overseer,
  ) {
    const { claim, plan } = new ClaimSearch(given, overseer);
    [this.claim, this.sites] = [claim, new Sites(plan, N)];
  }

  prove(): void {
    const { sites, claim } = this;
    const probes: RateSearch[] = [];
    for (const site of sites.all.slice(0, SYMBOLIC.probes)) {
      const [first] = probes;
      const search = this.searchAt(site, first && { order: first.form?.order });
      if (!first) this.trials = search?.trials ?? [];
      search?.prove();
      if (search?.checked) probes.push(search);
    }
    this.hasRate = probes.length > 0;
    if (!this.hasRate) return;
    const shapes = probes.map(({ form }) => form as ProofShape);
    const from = Math.max(...probes.map(({ checked }) => checked?.proof.from ?? 1));
    if (sites.variables.length === 0) {
      const terms = termsOf(probes[0].checked?.proof.bound as string);
      const bound = terms.map((term) => sites.boundText(Ratio.ONE, term)).join(' + ');
      this.attempt({ ...claim, bound, from }, shapes, 'deep');
      return;
    }
    // The form with the most room is the best at every point. The plainest has shorter formulas, and smaller programs.
    const forms = probes.map(({ form }) => form as Form).filter(({ plus }) => plus === probes[0].form?.plus);
    const [history, extra] = (['history', 'extra'] as const).map((key) => Math.max(...forms.map((form) => form[key])));
    const widest = { ...forms[0], history, extra };
    const plainest = { ...widest, history: this.choice.history ?? 0, extra: 0 };
    for (const form of [widest, plainest]) if (this.proveOn(sites.all, form, { ...claim, from })) return;
    const parts = [...sites.cuts()]
      .filter((part) => part.sites.length >= SYMBOLIC.fewest && part.sites.every((one) => this.estimate(one, widest)))
      .sort((a, b) => b.sites.length - a.sites.length);
    for (let at = 0; at < parts.length; at += Math.ceil(parts.length / SYMBOLIC.parts))
      if (this.proveOn(parts[at].sites, widest, { ...claim, forAll: [...claim.forAll, parts[at].condition], from }))
        return;
  }

  private proveOn(all: readonly Site[], form: Form, claim: Claim): boolean {
    // Near an edge the solver may miss a rate that is there.
    const sites = all.filter((site) => this.estimate(site, form));
    if (sites.length < Math.max(SYMBOLIC.fewest, all.length - 2)) return false;
    const { degree, sought } = (this.estimate(sites[0], form) as Found).program.form;
    // The ρ of one point is not that of the formula.
    const shape = { ...form, rho: undefined, degree, weight: typeof sought === 'object' ? sought.weight : 0 };
    const shapes = form.history > 0 && this.choice.history === undefined ? [{ ...shape, history: 0 }, shape] : [shape];
    for (const bound of form.order === 'linear' ? this.linear(sites, form) : this.sublinear(sites, form))
      if (this.attempt({ ...claim, bound }, shapes, 'quick')) return true;
    return false;
  }

  /** C·ρ^N, perhaps with a floor. C is the least for the ρ that was fitted, which may be above the least ρ. */
  private *linear(all: readonly Site[], form: Form): Generator<string> {
    const least = all.map((site) => this.estimate(site, form) as Found);
    const rhos = least.map(({ program, value }) =>
      form.plus ? (linearFit(program, Infinity, this.overseer.iterate)?.value ?? 0) : value,
    );
    const gaps = rhos.map((rho) => 1 / (1 - rho));
    const laws = this.choice.rho
      ? [lawOf(Ratio.of(this.choice.rho))]
      : [
          matchingLaw(all, rhos, SYMBOLIC.rho) ?? [],
          productsAbove(all, gaps, this.sites.factors).map((p) => lawOf(Ratio.ONE.minus(Ratio.ONE.over(p)))),
        ].flat();
    for (const law of laws) {
      const fitAt = (site: Site): Found | undefined => {
        const rho = lawAt(law, site);
        // The value of a root is rounded, and may have put ρ below the least.
        const own = rho && rho.denominator > 10n ** 12n ? roundTo(rho, 5, 'up') : rho;
        return own?.sign === 1 ? this.estimate(site, form, own) : undefined;
      };
      const sites = all.filter(fitAt);
      if (sites.length < Math.max(SYMBOLIC.fewest, all.length / 2)) continue;
      const rows = sites.map((site) => {
        const { formula, value } = fitAt(site) as Found;
        // With the floor, C is the bound at N = 0, which is the plainer number.
        return formula ? [0, Number.MAX_SAFE_INTEGER].map((N) => valueAtN(formula, N)) : [value];
      });
      yield* this.sums(sites, rows, [this.powerText(law), '1']);
    }
  }

  /** c/(N + s)^order and then c/N^order, or else a/N + b + c·N. */
  private *sublinear(sites: readonly Site[], form: Form): Generator<string> {
    const fits = sites.map((site) => this.estimate(site, form) as Found);
    const far = SYMBOLIC.horizons.at(-1) as number;
    if (form.plus) {
      const rows = fits.map(({ formula }) => {
        const at = (N: number): number => (formula ? valueAtN(formula, N) : Number.NaN);
        const [slope, floor] = form.plus === 'regret' ? [at(2) - at(1), 0] : [0, at(far ** 3)];
        const lower = SYMBOLIC.horizons.map((more) => more + (formula?.from ?? 1)).map((N) => N * (at(N) - floor));
        return form.plus === 'regret' ? [at(1) - slope, slope] : [Math.max(...lower), floor];
      });
      yield* this.sums(sites, rows, form.plus === 'regret' ? ['1', 'N'] : ['1/N', '1']);
      return;
    }
    const order = Number(form.order);
    const constants = fits.map(({ value }) => value);
    const match = matchingLaw(sites, constants, SYMBOLIC.solved);
    if (match) yield* this.shifted(match, fits, order);
    const rows = constants.map((constant) => [constant]);
    yield* this.sums(sites, rows, [`1/N^${order}`]);
  }

  /** c/(N + s)^order, where s is a constant, or a constant times c^(1/order), if most points agree on that constant. */
  private *shifted({ pieces, join }: Law, fits: readonly Found[], order: number): Generator<string> {
    const pairs = fits.slice(-SYMBOLIC.fewest).map((fit) => {
      const formula = settled(fit, this.overseer.iterate);
      const shift = formula ? (fit.value / valueAtN(formula, formula.from)) ** (1 / order) - formula.from : 0;
      return [shift / fit.value ** (1 / order), shift];
    });
    for (const kind of [0, 1]) {
      const all = pairs.map((pair) => pair[kind]).sort((a, b) => a - b);
      const middle = all[all.length >> 1];
      const constant =
        middle > 0 && nearFraction(middle * (1 + SYMBOLIC.lower), SYMBOLIC.lower * middle * 1.1, Infinity);
      if (!constant || all.filter((one) => Math.abs(one / middle - 1) < SYMBOLIC.lower).length < all.length / 2)
        continue;
      const texts = pieces.map(({ base, power }) => {
        const c = base.power(power);
        const root = kind > 0 ? 1n : order === 1 ? c.top : squareRoot(product(c.top, c.bottom));
        const shift = root && new Ratio(root, kind > 0 ? 1n : c.bottom).times(Ratio.of(constant));
        return shift && this.sites.boundText(c.over(this.sites.N.plus(shift).power(order)), '1');
      });
      if (texts.every(Boolean)) yield texts.length > 1 ? `${join}(${texts.join(', ')})` : String(texts[0]);
    }
  }

  /** Sums of each column's formula times its term: with those that match, and then with products that lie above. */
  private *sums(sites: readonly Site[], rows: readonly number[][], terms: readonly string[]): Generator<string> {
    const choices = rows[0].map((_, j) => {
      const ys = rows.map((row) => row[j]);
      const match = matchingLaw(sites, ys, rows[0].length > 1 ? SYMBOLIC.rounded : SYMBOLIC.solved);
      const products = productsAbove(sites, ys, this.sites.factors).map((p) => this.termText(lawOf(p), terms[j]));
      const factors = [Ratio.ONE, SYMBOLIC.loosening];
      return [...(match ? factors.map((factor) => this.termText(match, terms[j], factor)) : []), ...products];
    });
    for (const at of [0, 1, 2])
      if (choices.some((own) => own[at])) yield choices.flatMap((own) => (own[at] ?? own.at(-1)) || []).join(' + ');
  }

  private termText({ pieces, join }: Law, term: string, factor = Ratio.ONE): string {
    const values = pieces.map(({ base, power }) => base.power(power));
    if (values.length === 1) return values[0].isZero ? '' : this.sites.boundText(values[0].times(factor), term);
    return `${this.sites.boundText(factor, term)}*${join}(${values.map((value) => this.sites.text(value)).join(', ')})`;
  }

  private powerText({ pieces, join }: Law): string {
    const { sites } = this;
    const texts = pieces.map(({ base }) => {
      const [plain, gap] = [base, Ratio.ONE.minus(base)].map((value) => sites.text(value));
      return termsOf(gap).length === 1 && gap[0] !== '-' && gap.length + 4 < plain.length
        ? `(1 - ${gap})`
        : `(${plain})`;
    });
    if (pieces.length === 1) return `${texts[0]}^${pieces[0].power > 1 ? '(2*N)' : 'N'}`;
    return `${join}(${texts.map((text, at) => (pieces[at].power > 1 ? `${text}^2` : text.slice(1, -1))).join(', ')})^N`;
  }

  private estimate(site: Site, form: Form, rho?: Rational): Found | undefined {
    const key = JSON.stringify([site.set, form, rho && toDouble(rho)]);
    if (!this.estimates.has(key))
      this.estimates.set(
        key,
        unlessRefused(() => this.searchAt(site, rho && { rho })?.estimateOf(form)),
      );
    return this.estimates.get(key);
  }

  private searchAt({ set }: Site, choice?: Choice): RateSearch | undefined {
    const { source, set: given } = this.claim.problem;
    return unlessRefused(
      () => new RateSearch({ source, set: { ...given, ...set } }, { ...this.choice, ...choice }, this.overseer),
    );
  }

  private attempt(claim: Claim, shapes: readonly ProofShape[], effort: 'quick' | 'deep'): boolean {
    const key = JSON.stringify([claim.forAll, claim.bound, shapes]);
    if (this.estimates.has(key)) return false;
    this.estimates.set(key, undefined);
    this.checked = unlessRefused(() => {
      const search = new ClaimSearch(claim, this.overseer);
      const [sample] = new Domain(search.plan.setting, this.overseer.checkpoint).samples();
      return sample && search.prove(sample.point, effort, shapes);
    });
    if (!this.checked) this.unproved ??= claim.bound;
    return this.checked !== undefined;
  }
}
