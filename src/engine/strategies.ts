// Everything that the engine tries, in order. Each runs once, and only while the bounds lack what it can give.

import type { Findings, Half } from './findings.js';
import { FACES, OPTIMAL_GAP } from './settings.js';

export interface Strategy {
  readonly name: string;
  isNeeded<Upper extends Half, Lower extends Half>(findings: Findings<Upper, Lower>): boolean;
  run<Upper extends Half, Lower extends Half>(findings: Findings<Upper, Lower>): void;
}

export const STRATEGIES: readonly Strategy[] = [
  {
    // The whole problem, or the face on which its structure says that proofs lie.
    name: 'search',
    isNeeded: () => true,
    run: (findings) => findings.attempt(() => findings.question.first()),
  },
  {
    // A search that finds no multipliers still finds conditions that matter, and with those the face may show.
    name: 'solved face',
    isNeeded: (findings) => findings.estimate.upper === Infinity,
    run(findings) {
      for (let count = 0; count < FACES.tries && findings.estimate.upper === Infinity; count++)
        findings.attempt(() => findings.question.onSolvedFace?.(findings));
    },
  },
  {
    name: 'contradiction',
    isNeeded: (findings) => findings.estimate.lower === -Infinity,
    run(findings) {
      if (findings.question.isInfeasible?.(findings)) findings.verdict = 'infeasible';
    },
  },
  {
    name: 'direction of growth',
    isNeeded: (findings) => findings.estimate.upper === Infinity,
    run(findings) {
      if (findings.question.isUnbounded?.(findings)) findings.verdict = 'unbounded';
    },
  },
  {
    // A supremum that is not attained is so on the face, where what runs off has no length.
    name: 'instance in the limit',
    isNeeded: (findings) => findings.lacks('lower'),
    run: (findings) => findings.attempt(() => findings.question.inTheLimit?.(findings)),
  },
  {
    // Where instances can run off they are sought within a ball, which grows while that raises the bound.
    name: 'instance within a radius',
    isNeeded: (findings) => findings.lacks('lower'),
    run(findings) {
      for (const radius of FACES.radii)
        if (findings.lacks('lower')) findings.attempt(() => findings.question.forInstance?.(findings, radius));
    },
  },
  {
    // The first face may have lacked conditions that the instances needed, or have had no interior.
    name: 'second face',
    isNeeded: (findings) => findings.lacks('upper'),
    run: (findings) => findings.attempt(() => findings.question.onSolvedFace?.(findings)),
  },
  {
    // An estimate from multipliers that are feasible only in the limit.
    name: 'no interior',
    isNeeded: (findings) => findings.gapOf(findings.estimate) > OPTIMAL_GAP,
    run: (findings) => findings.attempt(() => findings.question.withoutInterior?.(findings)),
  },
  {
    name: 'finer basis',
    isNeeded: (findings) => findings.lacks('upper') || findings.lacks('lower'),
    run: (findings) => findings.attempt(() => findings.question.inFinerBasis?.(findings)),
  },
];
