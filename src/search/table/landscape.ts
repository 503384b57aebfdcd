// The tight bound of a family of tables, as a search sees it.
import { search } from '../../engine/search.js';
import type { Pair } from '../../models/table/pairs.js';
import type { Problem } from '../../models/table/problem.js';
import { findRepeats } from '../../models/table/repeats.js';
import { TightBounds } from '../../models/table/tight-bounds.js';
import { TightProgram } from '../../models/table/tight-program.js';
import type { Candidate, Landscape } from '../design/descent.js';
import { type Lagrangian, lagrangianOf, slopeBetween } from '../design/lagrangian.js';
import { Linearisation } from '../design/linearised.js';
import { IDLE, NUDGE, PROBE } from '../design/settings.js';

export interface TableCandidate extends Candidate {
  readonly bounds: TightBounds;
}

/** Up to this many points, all pairs cost less than finding the few that matter. */
const MOST_FOR_ALL_PAIRS = 8;

/** Where two points coincide the program has fewer unknowns, and no derivative in the steps that part them. */
const hasRepeats = ({ steps }: Problem): boolean => findRepeats(steps).firsts.length <= steps.length;

export class TableLandscape implements Landscape<TableCandidate> {
  constructor(
    private readonly problemAt: (parameters: readonly number[]) => Problem,
    readonly record: (candidate: TableCandidate) => void,
    readonly shouldStop: () => boolean,
  ) {}

  unitsAt(parameters: readonly number[]): number[] {
    return parameters.map((step) => Math.max(1, Math.abs(step)));
  }

  regular(start: readonly number[]): readonly number[] {
    return hasRepeats(this.problemAt(start)) ? start.map((step, p) => step + NUDGE / (p + 1)) : start;
  }

  evaluate(
    parameters: readonly number[],
    targetGap: number,
    from?: TableCandidate,
    pairs?: readonly Pair[],
  ): TableCandidate {
    const bounds = new TightBounds(this.problemAt(parameters));
    const { program } = bounds;
    const extra = program.count <= MOST_FOR_ALL_PAIRS ? program.allPairs() : pairs;
    if (bounds.isTractable && !(from && hasRepeats(program.problem)))
      search(bounds, { targetGap, extra, shouldStop: this.shouldStop });
    return { parameters, bounds, value: bounds.upper };
  }

  linearise({ parameters, bounds }: TableCandidate): Linearisation | undefined {
    const { dual, program } = bounds;
    if (!dual) return undefined;
    const { count, size } = program;
    const multipliers = dual.pairs.map((pair, k) => [pair, dual.multipliers[k]] as const);
    const here = lagrangianOf(program, multipliers, size, count);
    const slopes = this.unitsAt(parameters).map((unit, p): Lagrangian | undefined => {
      const moved = new TightProgram(this.problemAt(parameters.with(p, parameters[p] + PROBE * unit)));
      return moved.count === count
        ? slopeBetween(here, lagrangianOf(moved, multipliers, size, count), PROBE * unit)
        : undefined;
    });
    const isActive = (k: number): boolean => dual.weights[count + k] > IDLE * dual.weights[count];
    const pairs = dual.pairs.filter((_, k) => count <= MOST_FOR_ALL_PAIRS || isActive(k));
    return new Linearisation(bounds.scaledModel(), pairs, slopes);
  }
}
