// The forms of proof that are tried for a claim, the cheapest first, on each case of its domain.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import { checkClaimProof, checkCover } from '../../../certificates/theorem/claim/check.js';
import type { Argument, ByCases, Claim, ClaimProof, Inductive } from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { metered } from '../../../language/algebra/polynomial.js';
import { Meter } from '../../../language/limits.js';
import type { Face, Tick } from '../../engine/cone/reduce.js';
import { faceOf } from '../../engine/cone/reduce.js';
import type { Overseer } from '../../engine/solution.js';
import { memoised } from '../../memoised.js';
import { argumentOn, type Found, unlessRefused } from './argument.js';
import { MissingHypothesis, type Plan, planOf } from './cases.js';
import { type ClaimForm, ClaimProgram } from './program.js';
import { Question } from './question.js';
import { afresh } from './reading.js';
import type { ProofShape } from './settings.js';
import { CLAIMS } from './settings.js';
import type { Substitution } from './signs/chart.js';
import { Prover } from './signs/prover.js';
import type { ClaimTrial } from './trial.js';

export { MissingHypothesis };

type Leaf = Exclude<Plan, { cases: unknown }>;

export type Effort = keyof typeof CLAIMS.mostEquations;

export class ClaimSearch {
  /** With the conditions that the file's own `assume` lines put on the symbols. */
  readonly claim: Claim;
  readonly trials: ClaimTrial[] = [];
  /** What stood in the way of a proof, in words. */
  readonly obstacles: string[] = [];
  readonly plan: Plan;
  private readonly found = new Map<Plan, Argument>();
  private readonly failed = memoised((_: Question) => new Set<string>());
  private shapes?: readonly ProofShape[];
  private iterations = 0;

  /** It throws why the file cannot be read on the domain, if it cannot. */
  constructor(
    claim: Claim,
    private readonly overseer: Overseer,
  ) {
    for (this.claim = claim; ; ) {
      try {
        this.plan = this.watched(() => planOf(new Setting(this.claim, new Meter()), this.tick, overseer.checkpoint));
        return;
      } catch (error) {
        if (!(error instanceof MissingHypothesis && error.isAssumed) || this.claim.forAll.includes(error.condition))
          throw error;
        this.claim = { ...claim, forAll: [...this.claim.forAll, error.condition] };
      }
    }
  }

  /** The checker's verdict on a valid proof, if one is found. `point` must meet the conditions. `shapes` replace the usual ones. */
  prove(point: ClaimProof['point'], effort: Effort, shapes?: readonly ProofShape[]): ClaimCheck | undefined {
    this.shapes = shapes;
    const argument = this.watched(() => this.argue(this.plan, effort));
    if (!argument) return undefined;
    const { problem, forAll, bound, from } = this.claim;
    const proof = {
      format: 'pepcert-proof',
      version: 4,
      problem,
      forAll,
      bound,
      ...(from !== undefined && { from }),
      kind: 'potential',
      point,
      ...argument,
    };
    const checked = checkClaimProof(proof, this.overseer.checkpoint);
    for (const { name, passed, detail } of checked.checks)
      if (!passed) this.note(`A proof was found, and the checker rejected its ${name}: ${detail}.`);
    return checked.valid ? checked : undefined;
  }

  private argue(plan: Plan, effort: Effort): Argument | undefined {
    const argument =
      this.found.get(plan) ?? ('cases' in plan ? this.byCases(plan, effort) : this.inOneCase(plan, effort));
    if (argument) this.found.set(plan, argument);
    return argument;
  }

  private byCases(plan: Extract<Plan, { cases: unknown }>, effort: Effort): Argument | undefined {
    const cases: ByCases['cases'][number][] = [];
    for (const [when, part] of plan.cases) {
      const argument = this.argue(part, effort);
      if (!argument) return undefined;
      cases.push({ when, ...argument });
    }
    const region = afresh(plan.setting, this.overseer.checkpoint).region();
    const { facts } = new Prover(region, this.tick);
    return unlessRefused(() => {
      checkCover(region, { cases });
      return { facts, cases };
    });
  }

  private inOneCase(plan: Leaf, effort: Effort): Argument | undefined {
    const all =
      this.shapes ?? CLAIMS.shapes.slice(0, 'direct' in plan ? 1 : effort === 'quick' ? CLAIMS.quickShapes : undefined);
    for (const shape of all) {
      const question = this.questionsOf(plan)(`${shape.history} ${shape.delay ?? 0} ${shape.isAnchored ?? false}`);
      for (const rho of shape.rho ? [{ rho: shape.rho }] : (question?.rhos ?? [])) {
        const degree = shape.degree ?? (question?.loop ? question.leastDegree + shape.extra : 0);
        const argument =
          question &&
          unlessRefused(() =>
            this.inOneForm(question, { degree, weight: shape.weight, isSquare: shape.isSquare, ...rho }, effort),
          );
        if (argument) return 'window' in argument ? this.withEarly(argument, plan.setting, effort) : argument;
      }
    }
    return undefined;
  }

  private withEarly(argument: Omit<Inductive, 'early'>, setting: Setting, effort: Effort): Inductive | undefined {
    const [from, first] = [setting.claim.from as number, argument.start.at + (argument.tail ?? 0)];
    const early = Array.from({ length: Math.max(0, first - from) }, (_, at) =>
      unlessRefused(() => this.argue(planOf(setting.at(from + at), this.tick, this.overseer.checkpoint), effort)),
    );
    if (early.every((run) => run !== undefined)) return { ...argument, early };
    const where = setting.cases.length > 0 ? ` where ${setting.cases.join(' and ')}` : '';
    this.note(`A proof was found from N = ${first} on${where}, and none for a smaller N.`);
    return undefined;
  }

  /** By the history, the delay and whether there are anchors. */
  private readonly questionsOf = memoised((plan: Leaf) =>
    memoised((key: string) =>
      unlessRefused(() => {
        if ('direct' in plan) return new Question(plan.direct);
        const [history, delay, isAnchored] = key.split(' ').map((part) => JSON.parse(part));
        const reading = isAnchored ? plan.reader.anchored(history) : plan.reader.read(history, delay);
        return reading && new Question(reading);
      }),
    ),
  );

  /** With ever higher degrees in the symbols. A form is first tried at sample points, where it is far cheaper. */
  private inOneForm(question: Question, form: Omit<ClaimForm, 'symbolDegree'>, effort: Effort): Found | undefined {
    const { degree } = form;
    const failed = this.failed(question);
    const samples = question.samples();
    // What no proof uses at any of the sample points is left out in symbols.
    const live = new Set<string>();
    const solve = (
      symbolDegree: number,
      sample?: Substitution,
    ): { program: ClaimProgram; face: Face } | 'none' | 'too large' => {
      const program = metered(
        new Meter(this.overseer.checkpoint),
        () =>
          new ClaimProgram(
            question,
            { ...form, symbolDegree },
            sample,
            sample || samples.length === 0 ? undefined : live,
          ),
      );
      const most = CLAIMS.mostEquations[effort];
      const cone = program.size > CLAIMS.eliminated * most ? undefined : program.coneAt();
      if (!cone || cone.equations.length > most) return 'too large';
      const face = faceOf(cone, program.unit, this.tick);
      return face ? { program, face } : 'none';
    };
    const record = (symbolDegree: number, outcome: ClaimTrial['outcome']): void => {
      const history = question.loop?.outline.window.history;
      if (outcome !== 'too large' || effort === 'deep')
        this.trials.push({ when: question.setting.cases, history, degree, symbolDegree, outcome });
      const strategy = `${history === undefined ? '' : `history ${history}, degree ${degree}, `}degree ${symbolDegree} in the symbols`;
      const { basis, usable } = question.loop?.step ?? question.end;
      const sizes = { vectors: basis.length, conditions: usable.conditions.length, iterations: this.iterations };
      this.overseer.trace?.({
        strategy,
        step: outcome === 'found' ? 'check' : 'failure',
        ...sizes,
        lower: 0,
        upper: Infinity,
      });
      this.iterations = 0;
    };
    const key = `${degree} ${form.rho}`;
    for (
      let symbolDegree = 0;
      !failed.has(key) && symbolDegree <= (question.hasShape ? CLAIMS.symbolDegree : 0);
      symbolDegree++
    ) {
      // Each higher degree costs more, and is first made likelier by one more point.
      const probed = samples[symbolDegree] && solve(0, samples[symbolDegree]);
      if (typeof probed === 'object') for (const name of probed.program.liveIn(probed.face)) live.add(name);
      // The later points lie near edges, where the solver may miss a proof. So a deep search goes on past them.
      else if (probed && (symbolDegree < CLAIMS.surePoints || effort === 'quick')) {
        record(symbolDegree, probed);
        if (probed === 'none' && symbolDegree < CLAIMS.surePoints) failed.add(key);
        return undefined;
      }
      if (failed.has(`${key} ${symbolDegree}`)) continue;
      const solved = solve(symbolDegree);
      const argument =
        typeof solved === 'string'
          ? undefined
          : argumentOn(solved.program, solved.face, this.tick, this.overseer.checkpoint);
      record(symbolDegree, typeof solved === 'string' ? solved : argument ? 'found' : 'unproved');
      if (argument || solved === 'too large') return argument;
      failed.add(`${key} ${symbolDegree}`);
    }
    return undefined;
  }

  /** So that a time limit can end one long operation on polynomials. */
  private watched<T>(work: () => T): T {
    return metered(new Meter(this.overseer.checkpoint, Infinity), work);
  }

  private note(text: string): void {
    if (!this.obstacles.includes(text)) this.obstacles.push(text);
  }

  private readonly tick: Tick = () => {
    this.iterations++;
    this.overseer.iterate();
  };
}
