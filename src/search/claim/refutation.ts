// The search for a counterexample: the worst case at many points of the domain, and then a simpler point that fails too.

import type { Overseer } from '../../engine/solution.js';
import { orRefusal, PepcertError } from '../../errors.js';
import type { Lower } from '../../models/problem/magnification.js';
import { type Domain, type Point, type Position, pointText, type Share } from './domain.js';
import { Probe } from './probe.js';
import { PASSES, PROBES } from './settings.js';

/** A probe, and where it was made. */
export interface Visit {
  readonly probe: Probe;
  readonly position: Position;
  readonly N?: number;
}

export type Excess = Visit & { readonly instance: Lower };

const lengthOf = (point: Point): number => Object.values(point).join('').length;

export class Refutation {
  /** An exact instance of a sharp problem that exceeds the claim. It is replaced only by a simpler one. */
  counterexample?: Excess;
  /** The same for a problem that is not sharp. It shows only that these inequalities cannot prove the claim. */
  looseExcess?: Excess;
  /** Where the claim seems to fail in doubles, and no exact instance came of it. */
  readonly unconfirmed: Visit[] = [];
  /** Of the other visits, that with the least slack. */
  closest?: Visit;
  /** How many points were looked at, and the largest N among them. */
  readonly extent = { points: 0, N: 0 };
  /** By point. Nothing where the file or the claim is undefined. */
  private readonly visits = new Map<string, Visit | undefined>();
  private readonly efforts = new Set<string>();
  private work = 0;

  constructor(
    readonly domain: Domain,
    private readonly centre: Position,
    private readonly overseer: Overseer,
  ) {}

  /** Each effort is made once. */
  search(effort: 'quick' | 'deep'): Excess | undefined {
    if (this.efforts.has(effort)) return this.counterexample;
    this.efforts.add(effort);
    const horizons = this.domain.horizons(PASSES[effort].map(([rounds]) => rounds));
    for (const [at, N] of horizons.entries()) {
      const end = this.work + PASSES[effort][at][1];
      for (const position of this.domain.around(this.centre)) {
        if (this.counterexample || this.work >= end) break;
        this.visit(position, N);
      }
    }
    if (effort === 'deep') {
      this.ascend();
      this.climb();
    }
    if (this.counterexample) this.simplify();
    return this.counterexample;
  }

  /** Moves one symbol at a time from the closest visit, by ever shorter steps. */
  private ascend(): void {
    const { work, first, last } = PASSES.ascent;
    const end = this.work + work;
    for (let step: number = first; this.closest && step >= last; ) {
      const { position, N, probe } = this.closest;
      for (const name of this.domain.free)
        for (const move of [step, -step]) {
          if (this.counterexample || this.work >= end) return;
          const { interval, from, to } = position.get(name) ?? { interval: 0, from: 0.5, to: 0.5 };
          const middle = (from + to) / 2 + move;
          this.visit(new Map(position).set(name, within(interval, middle - step / 8, middle + step / 8)), N);
        }
      if (this.closest.probe === probe) step /= 2;
    }
  }

  /** Follows ever fewer positions to ever larger N: the centre, and those with the least slack. */
  private climb(): void {
    const bySlack = (visits: (Visit | undefined)[]): Position[] =>
      visits
        .flatMap((visit) => visit ?? [])
        // Where the claim has been attained so far, it is likely to be the worst case itself.
        .filter(({ probe: { slack } }) => slack > PROBES.suspicious.solve && slack < Infinity)
        .sort((a, b) => a.probe.slack - b.probe.slack)
        .map(({ position }) => position);
    const horizons = this.domain.setting.isForEveryN ? this.domain.horizons(PASSES.ladder.map(([more]) => more)) : [];
    let followed = [this.centre, ...bySlack([...this.visits.values()].filter((visit) => visit?.N === this.extent.N))];
    for (const [at, N] of horizons.entries()) {
      const positions = followed.slice(0, PASSES.ladder[at][1]);
      followed = bySlack(positions.map((position) => (this.counterexample ? undefined : this.visit(position, N))));
    }
  }

  /** A smaller N first, then shorter numbers, until neither helps. */
  private simplify(): void {
    const current = (): Excess => this.counterexample as Excess;
    const [least = 0] = this.domain.horizons([0]);
    for (let before: Excess | undefined; before !== current(); ) {
      before = current();
      for (let low = least; low < (current().N ?? 0); ) {
        const N = low < least + 3 ? low : (low + (current().N as number)) >> 1;
        this.visit(current().position, N);
        if (current().N !== N) low = N + 1;
      }
      for (const name of this.domain.free) {
        const share = current().position.get(name);
        for (const other of share ? [undefined, ...widened(share)] : []) {
          const position = new Map(current().position);
          if (other) position.set(name, other);
          else position.delete(name);
          const point = this.domain.pointAt(position, current().N);
          if (point && lengthOf(point) < lengthOf(current().probe.point) + Number(!other))
            this.visit(position, current().N);
        }
      }
    }
  }

  /** No point is probed twice. */
  private visit(position: Position, N?: number): Visit | undefined {
    const point = this.domain.pointAt(position, N);
    if (!point) return undefined;
    const text = pointText(point);
    if (this.visits.has(text)) return this.visits.get(text);
    const probe = this.unlessRefused(() => new Probe(this.domain.setting, point, this.overseer));
    const visit = probe && { probe, position, N };
    this.visits.set(text, visit);
    this.work += PROBES.overhead + (probe ? probe.size + probe.iterations : 0);
    if (!visit) return undefined;
    this.overseer.trace?.({
      strategy: `counterexample${text && ` at ${text}`}`,
      step: 'check',
      vectors: probe.program.basis.length,
      conditions: probe.size,
      iterations: 0,
      lower: probe.value,
      upper: Infinity,
    });
    this.extent.points++;
    this.extent.N = Math.max(this.extent.N, N ?? 0);
    // Within the accuracy of a solve, the earlier point is kept, which is the simpler.
    const least = this.closest?.probe.slack ?? Infinity;
    if (probe.isSuspicious) this.confirm(visit);
    else if (probe.slack + PROBES.suspicious.solve < least * (1 - 2 * PROBES.settled)) this.closest = visit;
    return visit;
  }

  private confirm(visit: Visit): void {
    const isSharp = visit.probe.program.loose.length === 0;
    if (this.unconfirmed.length >= PROBES.failures || (!isSharp && this.looseExcess)) return;
    const instance = this.unlessRefused(() => visit.probe.instance());
    if (!instance) this.unconfirmed.push(visit);
    else this[isSharp ? 'counterexample' : 'looseExcess'] = { ...visit, instance };
  }

  /** A pole, a false assumption or a limit at one point says nothing of the claim. */
  private unlessRefused<T>(work: () => T): T | undefined {
    const result = orRefusal(work);
    if (result instanceof PepcertError && result.code === 'stopped') throw result;
    return result instanceof PepcertError ? undefined : result;
  }
}

const within = (interval: number, from: number, to: number): Share => ({
  interval,
  from: Math.min(1, Math.max(0, from)),
  to: Math.min(1, Math.max(0, to)),
});

/** Both edges, and shares that reach from this one to either side, the widest first. Their numbers are shorter. */
const widened = ({ interval, from, to }: Share): Share[] => [
  within(interval, 1, 1),
  within(interval, 0, 0),
  ...[1, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5].flatMap((reach) => [
    within(interval, from - reach, to),
    within(interval, from, to + reach),
  ]),
];
