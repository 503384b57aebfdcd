// A file's statements as equations in which each name has one meaning, as in a paper. A name that a loop sets gets the
// counter as its index, one that is set again gets a prime, and a function takes the changing names that it reads.
import { ExpressionParser } from '../../../language/syntax/parse-expression.js';
import type { Definition, Expression, Index, Name, Statement } from '../../../language/syntax/syntax.js';
import {
  arithmetic,
  builtIn,
  type Formula,
  indexed,
  name,
  namesIn,
  ONE,
  plus,
  type Range,
  split,
  substituted,
  sum,
  wholeOf,
} from '../formula.js';
import { sourceOf } from '../source.js';
import { Expressions, type Frame, type Reading } from './expressions.js';
import { readFirst, settersOf } from './scopes.js';
import type { Version } from './versions.js';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** The counter of the last pass, and the step. */
function endOf({ parts }: Range): [last: Formula, step: Formula] {
  const [first, second, third] = parts;
  if (!second) return [indexed(first, builtIn('length', { list: first })), ONE];
  if (!third || Math.abs(wholeOf(second) ?? 0) === 1) return [third ?? second, third ? second : ONE];
  const passes = builtIn('floor', { x: arithmetic('(c - a)/b', { a: first, b: second, c: third }) });
  return [arithmetic('a + b*n', { a: first, b: second, n: passes }), second];
}

export class Method extends Expressions {
  readonly top: Frame = { meanings: new Map(), passes: [], steps: [], isLocal: false, ranges: [] };
  /** What the changing names mean after each statement. */
  readonly meaningsAfter = new Map<Statement, ReadonlyMap<string, Formula>>();
  /** The file's names that a version has got. */
  private readonly given = new Set<string>();

  /** The parameters among `symbols` get no value, and those in `set` get that one. */
  constructor(
    reading: Reading,
    private readonly set: ReadonlyMap<string, string>,
    private readonly symbols: readonly string[],
  ) {
    super(reading);
  }

  block(statements: readonly Statement[], frame: Frame): Frame {
    for (const statement of statements) {
      [this.line, this.hasCalled] = [statement.place.line, false];
      this.restate(statement, frame);
      this.meaningsAfter.set(statement, new Map(frame.meanings));
    }
    return frame;
  }

  /** The file's own name, if nothing else has it. */
  nameFor({ stem, isLocal }: Version): string {
    const { scopes, reserved } = this.reading;
    const isOthers = isLocal ? scopes.outer.has(stem) || scopes.bound.has(stem) : scopes.counters.has(stem);
    if (isOthers || reserved.has(stem) || this.given.has(stem)) return this.fresh(stem);
    this.given.add(stem);
    return stem;
  }

  private restate(statement: Statement, frame: Frame): void {
    const { steps } = frame;
    if (statement.kind === 'param') this.parameter(statement, frame);
    else if (statement.kind === 'assign') this.assignment(statement, frame);
    else if (statement.kind === 'function') this.definition(statement, frame);
    else if (statement.kind === 'for') this.loop(statement, frame);
    else if (statement.kind === 'if') this.branches(statement, frame);
    else if (statement.kind === 'do') steps.push({ type: 'call', call: this.formula(statement.call, frame) });
    else if (statement.kind === 'return')
      steps.push({ type: 'result', value: statement.value && this.formula(statement.value, frame) });
    else if (statement.kind === 'assume') this.hypothesis(statement.value, frame);
    else steps.push({ type: 'objective', value: this.formula(statement.value, frame) });
  }

  private parameter({ name: { name: own }, value }: Of<'param'>, frame: Frame): void {
    if (this.symbols.includes(own)) return;
    const given = this.set.get(own);
    this.isOutsideFile = given !== undefined;
    const formula = given === undefined ? this.formula(value, frame) : this.outside(given, frame);
    this.isOutsideFile = false;
    frame.steps.push({ type: 'definition', targets: [this.steady(own)], value: formula, isParameter: true });
  }

  /** An expression that is no part of the file, as it reads at this place. */
  outside(text: string, frame: Frame): Formula {
    return this.formula(new ExpressionParser(text).alone(), { ...frame, ranges: undefined });
  }

  private hypothesis(claim: Expression, frame: Frame): void {
    if (claim.kind === 'binary' && claim.mark === '&&') {
      for (const side of [claim.left, claim.right]) this.hypothesis(side, frame);
      return;
    }
    const isIn = claim.kind === 'comparison' && claim.marks.join() === 'in';
    const role = isIn && this.seen.is(claim.sides[1], 'everywhere') ? 'vacuous' : undefined;
    frame.steps.push({ type: 'hypothesis', claim: this.formula(claim, frame), role });
  }

  private isVersioned(own: string, { isLocal }: Frame): boolean {
    const { changing, mutable } = this.reading.scopes;
    return (isLocal || changing.has(own)) && !mutable.has(own);
  }

  private target(target: Name | Index, frame: Frame): Formula {
    if (target.kind === 'index') return this.formula(target, { ...frame, ranges: undefined });
    if (target.name === '_') return name('_');
    if (!this.isVersioned(target.name, frame)) return this.steady(target.name);
    frame.meanings.set(target.name, this.version(target.name, frame));
    return frame.meanings.get(target.name) as Formula;
  }

  /** The right side is read first. Its items then speak of the old versions, so they can be set one at a time. */
  private assignment(statement: Of<'assign'>, frame: Frame): void {
    const value = this.formula(statement.value, frame, true);
    const targets = statement.targets.map((target) => this.target(target, frame));
    const isMutable = settersOf([statement]).some((own) => this.reading.scopes.mutable.has(own.name));
    const replaces = isMutable && (frame.isLocal || this.seen.replacing.has(statement));
    const define = (own: Formula[], right: Formula): void => {
      const isDropped = own.length === 1 && sourceOf(own[0]) === '_';
      frame.steps.push({ type: 'definition', targets: isDropped ? [] : own, value: right, replaces });
    };
    if (isMutable || value.kind !== 'tuple' || value.items.length !== targets.length) define(targets, value);
    else for (const [at, item] of value.items.entries()) define([targets[at]], item);
  }

  private definition({ name: { name: own }, parameters, body }: Definition, frame: Frame): void {
    const meanings = new Map(frame.isLocal ? frame.meanings.set(own, this.steady(own)) : []);
    const names = parameters.map((parameter) => this.steady(parameter.name));
    for (const read of frame.isLocal ? [] : this.reading.scopes.readBy(own)) {
      const isHidden = parameters.some((parameter) => parameter.name === read);
      const argument = isHidden ? name(this.fresh(read)) : this.steady(read);
      meanings.set(read, argument).set(`^${read}`, argument);
      names.push(argument);
    }
    for (const [at, parameter] of parameters.entries()) meanings.set(parameter.name, names[at]);
    const { steps } = this.block(body, { meanings, passes: [], steps: [], isLocal: true, ranges: [] });
    frame.steps.push({ type: 'function', name: this.steady(own), parameters: names, steps });
  }

  /** Both branches set one version of each name that either sets. */
  private branches({ test, yes, no }: Of<'if'>, frame: Frame): void {
    const condition = this.formula(test, frame);
    const sides = [yes, no].map((body) => this.block(body, { ...frame, meanings: new Map(frame.meanings), steps: [] }));
    const open = sides.filter(({ steps }) => steps.at(-1)?.type !== 'result');
    for (const own of new Set(open.flatMap(({ meanings }) => [...meanings.keys()]))) {
      const values = open.flatMap(({ meanings, steps }) =>
        meanings.has(own) ? { steps, value: meanings.get(own) as Formula } : [],
      );
      const isOne = values.every(({ value }) => value === values[0].value);
      const merged = isOne ? values[0].value : this.version(own, frame);
      for (const { steps, value } of isOne ? [] : values) this.versions.copy(steps, merged, value);
      frame.meanings.set(own, merged);
    }
    frame.steps.push({ type: 'branch', test: condition, yes: sides[0].steps, no: sides[1].steps });
  }

  /** The range of a loop, and what the file's counter means in it. The places of a list index what the passes set. */
  private rangeOf({ loop }: Of<'for'>, frame: Frame, isIndexing: boolean): [Range, Formula] {
    const parts = loop.parts.map((part) => this.formula(part, frame));
    if (parts.length > 1 || !isIndexing) {
      const counter = this.counterFor(loop, frame);
      return [{ counter, parts }, counter];
    }
    const list = loop.parts[0].kind === 'name' ? parts[0] : this.version(loop.name.name, frame);
    if (list !== parts[0]) frame.steps.push({ type: 'definition', targets: [list], value: parts[0] });
    const counter = name(this.fresh(...'jilmn'));
    return [{ counter, parts: [ONE, builtIn('length', { list })] }, indexed(list, counter)];
  }

  /** A name that passes from one pass to the next becomes a sequence, whose entry at the counter is what a pass starts from. */
  private loop(statement: Of<'for'>, frame: Frame): void {
    const [{ versions, line }, { scopes }] = [this, this.reading];
    const { meanings, passes, steps, isLocal } = frame;
    const set = settersOf(statement.body).filter((own) => own.by === 'assign' && this.isVersioned(own.name, frame));
    const [range, meaning] = this.rangeOf(statement, frame, set.length > 0);
    const [{ counter, parts }, [last, step]] = [range, endOf(range)];
    const [first, [limit, beyond]] = [wholeOf(parts[0]), split(last)];
    // For every N the last index is N. Otherwise a sequence starts at 0, as in a figure.
    const isToN = step === ONE && this.symbols.includes('N') && sourceOf(sum(limit)) === 'N';
    const shift = isToN ? -beyond - 1 : step === ONE ? -(first ?? 0) : 0;
    const surely = new Set<string>();
    const early = readFirst(statement.body, surely, (own) => (isLocal ? [] : scopes.readBy(own)));
    const inner: Frame = {
      ...frame,
      meanings: new Map(meanings).set(statement.loop.name.name, meaning),
      passes: [...passes, { counter, shift: isToN ? -beyond : 0 }],
      steps: [],
    };
    const carried = [...new Set(set.map((own) => own.name))].flatMap((stem) => {
      const start = meanings.get(stem);
      if (!early.includes(stem) && !(start && (!surely.has(stem) || versions.of(start)?.block === steps))) return [];
      const sequence = versions.add({ stem, passes: [...passes, { counter, shift }], isLocal, line });
      const at = (place: Formula): Formula => sequence(...passes.map((pass) => pass.counter), place);
      // A start that is no number may have names that are set later than the value is.
      if (start && first !== undefined) versions.copy(steps, at(parts[0]), start);
      else if (start) steps.push({ type: 'definition', targets: [at(parts[0])], value: start });
      inner.meanings.set(stem, at(counter));
      return { stem, next: at(sum([counter, step])) };
    });
    this.block(statement.body, inner);
    for (const { stem, next } of carried) {
      versions.copy(inner.steps, next, inner.meanings.get(stem) as Formula);
      inner.meanings.set(stem, next);
    }
    this.meaningsAfter.set(statement.body[statement.body.length - 1], new Map(inner.meanings));
    steps.push({ type: 'loop', range, steps: inner.steps });
    for (const [own, value] of inner.meanings)
      if (value !== meanings.get(own) && !scopes.mutable.has(own))
        meanings.set(
          own,
          namesIn(value).has(counter.name) ? substituted(value, new Map([[counter.name, plus(last, 0)]])) : value,
        );
  }
}
