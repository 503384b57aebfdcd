// A name that changes is replaced by versions of it, each of which is set once, or once for each pass of its loops.
import { type Formula, indexed, mapped, type Name, name, nodesOf, number, plus, substituted } from '../formula.js';
import { allSteps, type Step } from '../theorem.js';

/** A loop's counter, and what is added to it to index a value that the pass makes. */
export interface Pass {
  readonly counter: Name;
  readonly shift: number;
}

export interface Version {
  /** The file's name. */
  readonly stem: string;
  readonly passes: readonly Pass[];
  /** The steps among which it is set. A sequence that a loop carries from pass to pass has none. */
  readonly block?: Step[];
  readonly isLocal: boolean;
  readonly line: number;
  /** Another version that it has become, in terms of its counters. */
  alias?: Formula;
  written?: Formula;
}

/** More values of one name than this are numbered, where they would have had primes. */
const MOST_PRIMED = 3;

export class Versions {
  private readonly all = new Map<string, Version>();

  /** The new version at any values of its counters. Until the versions are named it is a call of a name with a #. */
  add(version: Version): (...counters: Formula[]) => Formula {
    const id = `${version.stem}#${this.all.size}`;
    this.all.set(id, version);
    return (...given) => ({ kind: 'call', of: name(id), given });
  }

  of(formula?: Formula): Version | undefined {
    return formula?.kind === 'call' && formula.of.kind === 'name' ? this.all.get(formula.of.name) : undefined;
  }

  /** Ends the block with target = value. A value that the block itself sets is called `target` from the start. */
  copy(block: Step[], target: Formula, value: Formula): void {
    const version = this.of(value);
    if (version?.block === block && !version.alias) version.alias = target;
    else block.push({ type: 'definition', targets: [target], value });
  }

  /** With each version as the one that it has become, and by its name once it has one. */
  resolved<Data>(data: Data): Data {
    return mapped(data, (part) => {
      const version = this.of(part);
      if (!version || part.kind !== 'call') return part;
      const { alias, written, passes } = version;
      const values = new Map(passes.map(({ counter }, at) => [counter.name, part.given[at]]));
      if (alias) return this.resolved(substituted(alias, values));
      return written ? indexed(written, ...passes.map(({ shift }, at) => plus(part.given[at], shift))) : part;
    });
  }

  /** Without the plain values that are replaced before anything reads them. `others` are further formulas that read. */
  withoutUnread(given: readonly Step[], others: unknown): Step[] {
    const steps = this.resolved(given);
    const targets = new Set(allSteps(steps).flatMap((step) => (step.type === 'definition' ? step.targets : [])));
    const read = new Set(nodesOf([steps, this.resolved(others)]).map((node) => !targets.has(node) && this.of(node)));
    const stems = [...this.all.values()].flatMap(({ stem, alias }) => (alias ? [] : stem));
    const isUnread = (step: Step): boolean => {
      const version = step.type === 'definition' && step.targets.length === 1 && this.of(step.targets[0]);
      if (!version || read.has(version) || stems.indexOf(version.stem) === stems.lastIndexOf(version.stem))
        return false;
      return !nodesOf(step.value).some((node) => 'given' in node && !this.of(node));
    };
    const kept = (block: readonly Step[]): Step[] =>
      block.flatMap((step): Step[] => {
        if (step.type === 'branch') return [{ ...step, yes: kept(step.yes), no: kept(step.no) }];
        return 'steps' in step ? [{ ...step, steps: kept(step.steps) }] : isUnread(step) ? [] : [step];
      });
    return kept(steps);
  }

  /**
   * Names those that the steps have, and gives the ones whose name is new. `nameFor` gives a name that is free.
   * A sequence that a loop carries has the first claim to the file's own name.
   */
  name(steps: readonly Step[], nameFor: (version: Version) => string): Version[] {
    const live = [...new Set(nodesOf(steps).flatMap((node) => this.of(node) ?? []))];
    const rank = ({ isLocal, block }: Version): number => 2 * Number(isLocal) + Number(block !== undefined);
    for (const version of live.toSorted((a, b) => rank(a) - rank(b))) {
      if (version.written) continue;
      const own = name(nameFor(version));
      const kin = live.filter(({ stem, isLocal }) => stem === version.stem && !isLocal && !version.isLocal);
      const plain = kin.filter(({ passes, written }) => passes.length === 0 && !written);
      if (plain.length > MOST_PRIMED && plain.includes(version))
        for (const [turn, other] of plain.entries()) other.written = indexed(own, number(turn));
      else version.written = own;
    }
    return live.filter(({ stem, written }) => written?.kind !== 'name' || written.name !== stem);
  }
}
