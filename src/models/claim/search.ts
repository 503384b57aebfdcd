// The forms of proof that are tried for a claim, the cheapest first, on each case of its domain.

import type { ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import { checkClaimProof, checkCover, checkEnd, claimsOf } from '../../../certificates/theorem/claim/check.js';
import type {
  Argument,
  ByCases,
  Claim,
  ClaimProof,
  Direct,
  Fact,
  Inductive,
} from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { LanguageError } from '../../../language/errors.js';
import { Meter } from '../../../language/limits.js';
import { exactPoint, pinned } from '../../engine/cone/points.js';
import type { Face, Tick } from '../../engine/cone/reduce.js';
import { faceOf } from '../../engine/cone/reduce.js';
import { Polisher } from '../potential/polish.js';
import type { Overseer } from '../potential/search.js';
import { MissingHypothesis, type Plan, planOf, readDirect } from './cases.js';
import type { Substitution } from './chart.js';
import { type ClaimDegrees, ClaimProgram } from './program.js';
import { Prover } from './prover.js';
import { type DirectReading, Question } from './question.js';
import { afresh, type LoopReading, readStages } from './reading.js';
import { CLAIMS } from './settings.js';
import type { ClaimTrial } from './trial.js';
import type { Values } from './write.js';

export { MissingHypothesis };

export type Effort = keyof typeof CLAIMS.mostEquations;

export class ClaimSearch {
  /** With the conditions that the file's own `assume` lines put on the symbols. */
  readonly claim: Claim;
  readonly trials: ClaimTrial[] = [];
  /** What stood in the way of a proof, in words. */
  readonly obstacles: string[] = [];
  private readonly plan: Plan;
  private readonly found = new Map<Plan, Argument>();
  private readonly questions = new Map<Plan, Map<string, Question | undefined>>();
  private readonly failed = new Map<Question, Set<string>>();
  private iterations = 0;

  /** It throws why the file cannot be read on the domain, if it cannot. */
  constructor(
    claim: Claim,
    private readonly overseer: Overseer,
  ) {
    for (this.claim = claim; ; ) {
      try {
        this.plan = planOf(new Setting(this.claim, new Meter()), this.tick, overseer.checkpoint);
        return;
      } catch (error) {
        if (!(error instanceof MissingHypothesis && error.isAssumed) || this.claim.forAll.includes(error.condition))
          throw error;
        this.claim = { ...claim, forAll: [...this.claim.forAll, error.condition] };
      }
    }
  }

  /** The checker's verdict on a valid proof, if one is found. `point` must meet the conditions. */
  prove(point: ClaimProof['point'], effort: Effort): ClaimCheck | undefined {
    const argument = this.argue(this.plan, effort);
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
    return this.unlessRefused(() => {
      checkCover(region, { cases });
      return { facts, cases };
    });
  }

  private inOneCase(plan: Exclude<Plan, { cases: unknown }>, effort: Effort): Argument | undefined {
    const forms =
      'direct' in plan
        ? CLAIMS.forms.slice(0, 1)
        : CLAIMS.forms.slice(0, effort === 'quick' ? CLAIMS.quickForms : undefined);
    for (const { history, delay = 0, extra, isAnchored = false } of forms) {
      const question = this.questionOf(plan, history, delay, isAnchored);
      for (const rho of question?.rhos ?? []) {
        const argument =
          question &&
          this.unlessRefused(() =>
            this.inOneForm(question, question.loop ? question.leastDegree + extra : 0, rho, effort),
          );
        if (!argument) continue;
        if (!('window' in argument)) return argument;
        const { setting } = plan;
        const from = setting.claim.from as number;
        const first = argument.start.at + (argument.tail ?? 0);
        const early = Array.from({ length: Math.max(0, first - from) }, (_, at) =>
          this.unlessRefused(() =>
            this.argue(planOf(setting.at(from + at), this.tick, this.overseer.checkpoint), effort),
          ),
        );
        if (early.every((run) => run !== undefined)) return { ...argument, early };
        this.note(
          `The claim is proved from N = ${first} on${setting.cases.map((when) => ` where ${when}`).join(' and')}, and not for a smaller N.`,
        );
        return undefined;
      }
    }
    return undefined;
  }

  private questionOf(
    plan: Exclude<Plan, { cases: unknown }>,
    history: number,
    delay: number,
    isAnchored: boolean,
  ): Question | undefined {
    const known = this.questions.get(plan) ?? new Map<string, Question | undefined>();
    this.questions.set(plan, known);
    const key = `${history} ${delay} ${isAnchored}`;
    const read = (): LoopReading | DirectReading | undefined => {
      if ('direct' in plan) return plan.direct;
      const least = plan.first.stages.outline.window.history;
      if (isAnchored) return history < least ? undefined : plan.reader.anchored(history);
      return history < least
        ? undefined
        : history === least && delay === 0
          ? plan.first
          : plan.reader.read(history, delay);
    };
    if (!known.has(key))
      known.set(
        key,
        this.unlessRefused(() => {
          const reading = read();
          return reading && new Question(reading);
        }),
      );
    return known.get(key);
  }

  /** A form that fails at a sample point fails in symbols, and is far cheaper to try there. */
  private inOneForm(
    question: Question,
    degree: number,
    rho: string,
    effort: Effort,
  ): Omit<Inductive, 'early'> | Direct | undefined {
    const failed = this.failed.get(question) ?? new Set<string>();
    this.failed.set(question, failed);
    const solve = (
      degrees: ClaimDegrees,
      sample?: Substitution,
    ): { program: ClaimProgram; face: Face } | 'none' | 'too large' => {
      const program = new ClaimProgram(question, degrees, rho, sample);
      const cone = program.size > 2 * CLAIMS.mostEquations[effort] ? undefined : program.cone;
      if (!cone || cone.equations.length > CLAIMS.mostEquations[effort]) return 'too large';
      const face = faceOf(cone, program.unit, this.tick);
      return face ? { program, face } : 'none';
    };
    const record = (symbolDegree: number, outcome: ClaimTrial['outcome']): void => {
      const history = question.loop?.outline.window.history;
      if (outcome !== 'too large' || effort === 'deep')
        this.trials.push({ when: question.setting.cases, history, degree, symbolDegree, outcome });
      if (outcome !== 'too large') failed.add(`${degree} ${rho} ${symbolDegree}`);
      const strategy = `${history === undefined ? '' : `history ${history}, degree ${degree}, `}degree ${symbolDegree} in the symbols`;
      const { basis, usable } = question.loop?.step ?? question.end;
      this.overseer.trace?.({
        strategy,
        step: outcome === 'found' ? 'check' : 'failure',
        vectors: basis.length,
        conditions: usable.conditions.length,
        iterations: this.iterations,
        lower: 0,
        upper: Infinity,
      });
      this.iterations = 0;
    };
    if (failed.has(`${degree} ${rho}`)) return undefined;
    const samples = question.samples();
    for (let symbolDegree = 0; symbolDegree <= (question.hasShape ? CLAIMS.symbolDegree : 0); symbolDegree++) {
      if (failed.has(`${degree} ${rho} ${symbolDegree}`)) continue;
      // Each higher degree costs more, and is first made likelier by one more point.
      const probed = samples[symbolDegree] && solve({ degree, symbolDegree: 0 }, samples[symbolDegree]);
      if (typeof probed === 'string') {
        record(symbolDegree, probed);
        if (probed === 'none') failed.add(`${degree} ${rho}`);
        return undefined;
      }
      const solved = solve({ degree, symbolDegree });
      const argument = typeof solved === 'string' ? undefined : this.exactly(question, solved.program, solved.face);
      record(symbolDegree, typeof solved === 'string' ? solved : argument ? 'found' : 'unproved');
      if (argument || solved === 'too large') return argument;
    }
    return undefined;
  }

  /** The shortest exact argument on a face that the checker accepts. */
  private exactly(
    question: Question,
    program: ClaimProgram,
    whole: Face,
  ): Omit<Inductive, 'early'> | Direct | undefined {
    const polisher = new Polisher(program, whole, this.tick, false);
    const faces = [whole];
    polisher.drop(program.potential.toReversed());
    polisher.drop(
      [...program.potential, ...program.constants.slice(1)]
        .flat()
        .reverse()
        .map((unknown) => [unknown]),
    );
    polisher.thin();
    polisher.drop(program.multipliers);
    faces.unshift(polisher.face);
    for (const read of [...program.constants, program.potential.flat(), program.multipliers.flat()])
      polisher.face = pinned(polisher.face, read, program.unit, this.tick);
    for (const face of new Set([polisher.face, ...faces])) {
      const values = exactPoint(face, program.unit, (found) => program.normalised(found));
      const argument = values && this.unlessRefused(() => this.withFacts(question, program, values));
      if (argument) return argument;
    }
    return undefined;
  }

  /** The checker is run with provers at hand, and what they had to show becomes the argument's facts. */
  private withFacts(question: Question, program: ClaimProgram, values: Values): Omit<Inductive, 'early'> | Direct {
    const { checkpoint } = this.overseer;
    const [argument, setting] = [program.write(values), afresh(question.setting, checkpoint)];
    if (!question.loop || !('window' in argument)) {
      const { goal, prover } = readDirect(setting, this.tick);
      checkEnd(goal, new Map(), argument.end, checkpoint);
      return { facts: prover.facts, ...argument };
    }
    const { stages, provers } = readStages(setting, question.loop.outline, this.tick);
    const { region, bound } = stages.goal;
    const gap = region.value(argument.end.weight).times(bound).minus(region.value(argument.end.offset));
    if (!region.has({ value: gap, signs: [0, 1] })) provers.end.learn(gap, program.gapReason(values) ?? '0');
    for (const check of Object.values(claimsOf(stages, { ...argument, early: [] }, checkpoint))) check();
    const all = [provers.start, provers.step, provers.end].map(({ facts }) => facts);
    const isShared = ({ holds, because }: Fact, at: number): boolean =>
      all.every((facts) => facts[at]?.holds === holds && facts[at].because === because) &&
      !/\bN\b/.test(holds + because);
    const count = [...all[0].map(isShared), false].indexOf(false);
    const [start, step, end] = all.map((facts) => ({ facts: facts.slice(count) }));
    return {
      facts: all[0].slice(0, count),
      ...argument,
      start: { ...argument.start, ...start },
      step: { ...argument.step, ...step },
      end: { ...argument.end, ...end },
    };
  }

  private unlessRefused<T>(work: () => T | undefined): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LanguageError)) throw error;
      this.note(`One form of proof was given up: ${error.message}.`);
      return undefined;
    }
  }

  private note(text: string): void {
    if (!this.obstacles.includes(text)) this.obstacles.push(text);
  }

  private readonly tick: Tick = () => {
    this.iterations++;
    this.overseer.iterate();
  };
}
