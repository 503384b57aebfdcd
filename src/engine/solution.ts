// From a question to two bounds, by one list of strategies.

import { SdpError } from '../../sdp/errors.js';
import type { Stage } from './findings.js';
import { Findings, type Half } from './findings.js';
import { STRATEGIES, type Strategy } from './strategies.js';

export class Solution<Upper extends Half, Lower extends Half> extends Findings<Upper, Lower> {
  private readonly tried = new Set<string>();

  /** Tries the strategies that are left until the gap is within `goal`: that of the exact halves if `isExact`. */
  solve(goal: number, isExact: boolean): this {
    this.goal = goal;
    this.isExact = isExact;
    if (isExact && this.attempts.length > 0) this.roundHalves();
    for (const strategy of STRATEGIES) {
      if (this.wasStopped || this.verdict || this.tried.has(strategy.name) || !strategy.isNeeded(this)) continue;
      this.run(strategy);
    }
    if (isExact && this.attempts.length === 0) this.roundHalves();
    return this;
  }

  private run(strategy: Strategy): void {
    this.tried.add(strategy.name);
    this.strategy = strategy.name;
    try {
      strategy.run(this);
    } catch (error) {
      // A program that the solver refuses, or has no memory for, leaves the bounds as they were.
      if (!(error instanceof SdpError) || this.attempts.length <= Number(error.code === 'limit')) throw error;
      this.trace('failure');
    }
  }
}

/** What watches a search for a proof. */
export interface Overseer {
  /** Called often. It may throw to end the search. */
  readonly checkpoint: () => void;
  readonly iterate: () => void;
  readonly trace?: (stage: Stage) => void;
}
