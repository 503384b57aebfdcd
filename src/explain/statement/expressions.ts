// A file's expressions as formulas, with each name as what it meant there, and each built-in as what it was given.
import { argumentName, withShorthand } from '../../../language/evaluate/arguments.js';
import { Routine } from '../../../language/evaluate/values.js';
import type { Call, Expression, Loop } from '../../../language/syntax/syntax.js';
import {
  type BuiltIn,
  binary,
  builtIn,
  compared,
  converted,
  type Formula,
  type Name,
  name,
  namesIn,
  nodesOf,
  type Range,
  type Sort,
} from '../formula.js';
import type { Step } from '../theorem.js';
import { CHOSEN, CLASSES } from '../words.js';
import type { Observations, Observer, Trait } from './observer.js';
import type { Scopes } from './scopes.js';
import { type Pass, Versions } from './versions.js';

/** All that is known of a file before it is restated. */
export interface Reading {
  readonly run: Observer;
  readonly scopes: Scopes;
  /** Whether an expression has the same value whatever the symbols are. */
  readonly isFixed: (part: Expression) => boolean;
  /** The names that would be taken for a built-in. */
  readonly reserved: ReadonlySet<string>;
  /** The lines with a call that assumes its point to be in a domain. */
  readonly domainLines: ReadonlySet<number>;
  /** If so, no step is added or left out. */
  readonly isVerbatim: boolean;
}

/** A place in the method. */
export interface Frame {
  /** What each changing, local or bound name means here. Under `^x` is the file's x, where another x hides it. */
  readonly meanings: Map<string, Formula>;
  readonly passes: readonly Pass[];
  readonly steps: Step[];
  readonly isLocal: boolean;
  /** The comprehensions that it is within. Absent in a part of a statement that is not always evaluated. */
  readonly ranges?: readonly Range[];
}

/** The value at which an argument of a class says nothing. */
function idleValue(kind: string, key: string): Trait | undefined {
  if (key === 'mu') return ['convex', 'smooth_convex', 'quadratic', 'monotone'].includes(kind) ? 'zero' : undefined;
  if (['lipschitz', 'diameter', 'radius'].includes(key)) return 'infinite';
  return key === 'cocoercive' ? 'zero' : 'false';
}

export class Expressions {
  readonly versions = new Versions();
  /** For each line of `domainLines` that was met, whether each point that must lie in a domain has been named. */
  readonly areDomainsNamed = new Map<number, boolean>();
  /** Each comprehension, by the line and column of its item. */
  readonly lists = new Map<string, Formula>();
  protected readonly seen: Observations;
  protected readonly taken: Set<string>;
  protected line = 0;
  /** Whether the statement has called anything so far, so that a later choice cannot be made before it. */
  protected hasCalled = false;
  /** A value that `set` gives sees only the built-in names. */
  protected isOutsideFile = false;
  private readonly renamed = new Map<string, Name>();
  /** 2·C and C + D are other things for sets than for their indicators. Only a plain sum can be written with ∩. */
  private readonly hasSets: boolean;

  constructor(protected readonly reading: Reading) {
    const seen = reading.run.observations;
    this.seen = seen;
    this.taken = new Set([...reading.scopes.all, ...reading.reserved]);
    this.hasSets = [...seen.setArithmetic].every((part) => this.isIntersection(part));
  }

  /** The first of the letters that is free, or else the first with primes. */
  fresh(...letters: string[]): string {
    let own = letters.find((letter) => !this.taken.has(letter)) ?? letters[0];
    while (this.taken.has(own)) own += '′';
    this.taken.add(own);
    return own;
  }

  /** A name that keeps its one meaning. */
  steady(own: string): Name {
    if (this.reading.reserved.has(own) && !this.renamed.has(own)) this.renamed.set(own, name(this.fresh(own)));
    return this.renamed.get(own) ?? name(own);
  }

  /** `isWhole` says that it is all that a name is given, or an item of that. */
  formula(part: Expression, frame: Frame, isWhole = false): Formula {
    if (part.kind === 'name') return this.named(part, frame);
    if (part.kind === 'call') return this.called(part, frame, isWhole);
    if (part.kind === 'each') return this.comprehension(part, frame);
    const isLazy = part.kind === 'choice' || (part.kind === 'binary' && ['&&', '||'].includes(part.mark));
    const inner = isLazy ? { ...frame, ranges: undefined } : frame;
    const own = converted(part, (item) => this.formula(item, inner, isWhole && 'items' in part));
    if (own.kind === 'comparison' && part.kind === 'comparison')
      return {
        ...own,
        sides: own.sides.map((F, at) => (own.marks[at - 1] === 'in' ? this.domain(F, part.sides[at]) : F)),
      };
    if (part.kind !== 'binary') return own;
    if (own.kind === 'binary' && own.mark === '/') return { ...own, scales: this.seen.is(part.left, 'varying') };
    if (own.kind !== 'sum' || !this.hasSets) return own;
    const [before, last] = own.items.slice(-2);
    // Also in f + C + D, which is read as (f + C) + D.
    const left = part.left.kind === 'binary' && part.left.mark === '+' ? part.left.right : part.left;
    if (!this.isIntersection({ ...part, left })) return own;
    const items = [...own.items.slice(0, -2), binary(before, '∩', last)];
    return items.length > 1 ? { kind: 'sum', items } : items[0];
  }

  /** A counter keeps its name, unless that would capture the index of some value. */
  protected counterFor({ name: { name: own } }: Loop, { meanings }: Frame): Name {
    const others = [...meanings].flatMap(([key, meaning]) => (key === own ? [] : meaning));
    const steady = this.steady(own);
    return namesIn(others).has(steady.name) && !this.reading.scopes.mutable.has(own) ? name(this.fresh(own)) : steady;
  }

  /** A new version of a name, as the present pass sets it. */
  protected version(stem: string, { passes, steps: block, isLocal }: Frame): Formula {
    const at = this.versions.add({ stem, passes, block, isLocal, line: this.line });
    return at(...passes.map(({ counter }) => counter));
  }

  /** What the file's own name means, though a local one may hide it. */
  protected outer(own: string, { meanings }: Frame): Formula {
    return meanings.get(`^${own}`) ?? meanings.get(own) ?? this.steady(own);
  }

  private isIntersection(part: Expression): boolean {
    return part.kind === 'binary' && part.mark === '+' && [part.left, part.right].every((C) => this.seen.is(C, 'set'));
  }

  private sortOf(part?: Expression): Sort | undefined {
    const sorts: Sort[] = this.hasSets ? ['set', 'function', 'operator'] : ['function', 'operator'];
    return part && sorts.find((sort) => this.seen.is(part, sort));
  }

  private domain(F: Formula, part: Expression): Formula {
    return builtIn('dom', { F }, this.sortOf(part));
  }

  private isBuiltIn(part: Expression): part is Extract<Expression, { kind: 'name' }> {
    if (part.kind !== 'name') return false;
    if (this.seen.seen.has(part)) return this.seen.is(part, 'builtin');
    const { scopes, run } = this.reading;
    return (this.isOutsideFile || !scopes.all.has(part.name)) && run.builtIn(part.name) !== undefined;
  }

  private named(part: Extract<Expression, { kind: 'name' }>, { meanings }: Frame): Formula {
    const { name: own } = part;
    return this.isBuiltIn(part) ? { kind: 'builtin', name: own } : (meanings.get(own) ?? this.steady(own));
  }

  private comprehension({ item, loops, filter }: Extract<Expression, { kind: 'each' }>, frame: Frame): Formula {
    const [meanings, ranges] = [new Map(frame.meanings), [] as Range[]];
    const inner = { ...frame, meanings, ranges: undefined };
    for (const loop of loops) {
      const [own, parts] = [loop.name.name, loop.parts.map((part) => this.formula(part, inner))];
      const isRead = [...namesIn([item, filter])].some((callee) => this.reading.scopes.readBy(callee).includes(own));
      if (isRead) meanings.set(`^${own}`, this.outer(own, inner));
      const counter = this.counterFor(loop, inner);
      meanings.set(own, counter);
      ranges.push({ counter, parts });
    }
    const all = frame.ranges && !filter ? [...frame.ranges, ...ranges] : undefined;
    const list: Formula = {
      kind: 'each',
      ranges,
      filter: filter && this.formula(filter, inner),
      item: this.formula(item, { ...inner, ranges: all }),
    };
    this.lists.set(`${item.place.line} ${item.place.column}`, list);
    return list;
  }

  private called(call: Call, frame: Frame, isWhole: boolean): Formula {
    const { callee, positional, named } = call;
    const routine = this.isBuiltIn(callee) ? this.reading.run.builtIn(callee.name) : this.seen.routineOf(callee);
    const { hasCalled } = this;
    if (routine instanceof Routine && (callee.kind === 'name' || callee.kind === 'index')) {
      const own = this.builtInCall(withShorthand(call, routine.takes), routine, frame);
      const letters = CHOSEN[own.name]?.letters ?? (CLASSES[own.name] && (own.sort === 'operator' ? 'ABT' : 'FGH'));
      const isMovable = !hasCalled || ['mixing', 'partition'].includes(own.name);
      if (!letters || isWhole || !isMovable || frame.ranges?.length !== 0 || this.reading.isVerbatim) {
        this.hasCalled ||= this.seen.is(call, 'varying') || this.sortOf(call) !== undefined || letters !== undefined;
        return own;
      }
      // An object that is chosen in the middle of a formula gets a name, and a step of its own.
      const target = this.version(this.fresh(...letters), frame);
      frame.steps.push({ type: 'definition', targets: [target], value: own });
      this.hasCalled = hasCalled;
      return target;
    }
    const of = this.formula(callee, frame);
    const given = positional.map((argument) => this.formula(argument, frame));
    const byName = named.map(([key, argument]) => [key.name, this.formula(argument, frame)]);
    const read =
      callee.kind === 'name' && !frame.meanings.has(callee.name) ? this.reading.scopes.readBy(callee.name) : [];
    this.suppose(callee, positional[0], given[0], frame);
    this.hasCalled = true;
    return {
      kind: 'call',
      of,
      given: [...given, ...read.map((own) => this.outer(own, frame))],
      ...(byName.length > 0 && { named: Object.fromEntries(byName) }),
      sort: this.sortOf(callee),
    };
  }

  /** An argument of a class is left out only where it is seen to say nothing. */
  private builtInCall(call: Call, { name: own, takes }: Routine, frame: Frame): BuiltIn {
    const byName = call.named.map(([key, argument]) => [argumentName(key.name), argument] as const);
    const all = [...call.positional.map((argument, at) => [takes.names[at] ?? `${at}`, argument] as const), ...byName];
    const isAlways = (part: Expression, trait?: Trait): boolean =>
      own in CLASSES && !this.reading.isVerbatim && !!trait && this.reading.isFixed(part) && this.seen.is(part, trait);
    const given: Record<string, Formula> = {};
    for (const [key, part] of all.filter(([key, part]) => !isAlways(part, idleValue(own, key))))
      given[key] = isAlways(part, 'true') ? { kind: 'truth', value: true } : this.formula(part, frame);
    const parts = Object.fromEntries(all);
    if (own === 'grad' || own === 'subgrad') this.suppose(parts.f, parts.x, given.x, frame);
    const sort = this.sortOf(own in CLASSES ? call : parts[takes.names[0]]);
    return { ...builtIn(own, given, sort), byName: byName.map(([key]) => key) };
  }

  /** Puts before the statement what a call of F at x assumes: that x is in the domain of each term. */
  private suppose(F: Expression, point: Expression, x: Formula, frame: Frame): void {
    const { line, seen, areDomainsNamed } = this;
    if (frame.isLocal || !this.reading.domainLines.has(line) || !seen.seen.has(F) || seen.is(F, 'everywhere')) return;
    const isSteady = (part: Expression): boolean =>
      part.kind === 'name' && !frame.meanings.has(part.name) && !this.reading.scopes.mutable.has(part.name);
    if (F.kind === 'binary' && F.mark === '+') {
      for (const term of [F.left, F.right]) this.suppose(term, point, x, frame);
    } else if (!(isSteady(point) && isSteady(F) && seen.isPlaced(point, F))) {
      const hasCall =
        nodesOf(F).some(({ kind }) => kind === 'call') ||
        nodesOf(x).some((node) => (node.kind === 'call' ? !this.versions.of(node) : 'given' in node));
      const ranges = hasCall || !this.sortOf(F) ? undefined : frame.ranges;
      areDomainsNamed.set(line, ranges !== undefined && areDomainsNamed.get(line) !== false);
      if (!ranges) return;
      const claim = compared(x, 'in', this.domain(this.formula(F, frame), F));
      const step: Step = { type: 'hypothesis', claim, role: 'implicit' };
      const used = ranges.some(({ counter }) => namesIn(claim).has(counter.name)) ? ranges : [];
      frame.steps.push(used.reduceRight((inner: Step, range) => ({ type: 'loop', range, steps: [inner] }), step));
    }
  }
}
