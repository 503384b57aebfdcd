// A worst case of a problem file as vectors, in as few dimensions as can be found.

import { type Attained, isFeasible } from '../../engine/bounds.js';
import { lowerRank } from '../../engine/low-rank.js';
import { gramOf, type Id, type Realisation, realise, valueOn } from '../../engine/model.js';
import type { View } from '../../engine/program/view.js';
import { OPTIMAL_GAP } from '../../engine/settings.js';
import type { ProblemQuestion, ProblemSolution } from '../../models/problem/question.js';

export interface Realised {
  /** Its own objective. */
  readonly value: number;
  readonly view: View;
  readonly realisation: Realisation;
}

/** A condition counts as met if it fails by no more than this share of its size. */
const MOST_VIOLATION = 1e-8;

export class Realiser {
  /** A worst case in the middle of them all. */
  central?: Attained;
  best?: Realised;

  constructor(
    private readonly question: ProblemQuestion,
    private readonly solution: ProblemSolution,
  ) {}

  find(): void {
    const { question, solution } = this;
    const { whole, run, known } = question;
    const { numbers } = whole.program;
    if (known) {
      const basis = run?.basis ?? Array.from({ length: whole.size }, () => new Float64Array(1));
      const values = Float64Array.from(numbers, (number) => run?.numbers[number] ?? 0);
      this.best = { value: known.value, view: whole, realisation: { basis, values } };
    }
    if (this.isWorst(this.best?.value) && this.dimension === 1) return;
    // A simple run may have ended the search before it had an instance of its own.
    if (!this.isWorst(this.bestFound()?.attained.value) && (this.dimension > 1 || !this.isWorst(this.best?.value)))
      for (const attempt of solution.wasStopped ? [] : question.forOwnInstance(solution))
        if (!this.isWorst(this.bestFound()?.attained.value)) solution.attempt(attempt);
    const { attained, ids = [] } = this.bestFound() ?? {};
    if (!attained) return;
    this.central = attained;
    const accepts = (realisation: Realisation): boolean => this.offer(attained, ids, realisation);
    const most = this.isWorst(this.best?.value) ? this.dimension - 1 : Infinity;
    if (this.isWorst(attained.value)) lowerRank(attained, ids, { accepts, most, shouldStop: solution.shouldStop });
    if (!this.isWorst(this.best?.value)) accepts(realise(attained.instance, attained.scaled.scales.basis, 0));
  }

  isWorst(value = -Infinity): boolean {
    const { solution } = this;
    return solution.gapOf({ lower: value, upper: solution.estimate.upper }) <= OPTIMAL_GAP;
  }

  private get dimension(): number {
    return this.best?.realisation.basis[0].length ?? Infinity;
  }

  /** The best instance of any search that had all the conditions. */
  private bestFound(): { attained: Attained; ids: Id[] } | undefined {
    const found = this.solution.attempts.flatMap(({ bounds, lower, set }) =>
      lower && (bounds.model as View).face.kernel.length === 0
        ? [bounds.instances?.best, bounds.suggested.instance].flatMap((attained) =>
            attained ? { attained, ids: set?.ids ?? [] } : [],
          )
        : [],
    );
    return (
      found.find(({ attained }) => this.isWorst(attained.value)) ??
      found.sort((a, b) => b.attained.value - a.attained.value)[0]
    );
  }

  /** Keeps these vectors if they meet the conditions, and are a worst case or the nearest to one so far. */
  private offer({ scaled }: Attained, ids: readonly Id[], realisation: Realisation): boolean {
    const view = scaled.model as View;
    const instance = gramOf(realisation);
    const value = valueOn(instance, view, view.maximise) + view.objectiveConstant;
    if (!this.isWorst(value) && !(value > (this.best?.value ?? -Infinity))) return false;
    const slacks = view.slacks(instance);
    const diagonal = new Set(view.matrices.flatMap((rows) => rows.map((row, i) => row[i])));
    for (const id of view.face.ids)
      if (diagonal.has(id) || (slacks[id] < 0 && !view.inequality(id).isFree))
        slacks[id] += MOST_VIOLATION * scaled.row(id).divisor;
    if (!isFeasible({ scaled, rows: ids.map((id) => scaled.row(id)) }, slacks, MOST_VIOLATION)) return false;
    this.best = { value, view, realisation };
    return this.isWorst(value);
  }
}
