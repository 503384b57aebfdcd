// The parameters that are tuned, as one list of numbers.

import type { Parameter } from '../../../language/model/program.js';
import { Num } from '../../../language/numbers/number.js';
import { roundTo, toDouble, toText } from '../../../language/numbers/rational.js';
import { normalName } from '../../../language/syntax/look-alikes.js';
import { nearestName } from '../../../language/syntax/spelling.js';
import { isList, isRecord } from '../../arguments.js';
import { option } from '../../controls.js';
import { describe, invalid, quote } from '../../errors.js';
import { fromDouble } from '../../methods/exact.js';
import { evaluate, exactValue, type Scalar } from '../../methods/scalar.js';
import type { Interval } from '../design/linearised.js';
import { DIGITS, RUNAWAY } from './settings.js';

/** What to tune: names, each with an optional range as in `'h=0:2'`, or an object such as `{ a: true, h: [0, 2] }`. */
export type Tune = string | readonly string[] | Readonly<Record<string, boolean | readonly [Scalar, Scalar]>>;

export type Nested<T> = T | readonly Nested<T>[];

/** The end of a range, and its exact value as the language writes it. */
interface End {
  readonly value: number;
  readonly text: string;
}

interface Request {
  readonly name: string;
  readonly low: End;
  readonly high: End;
}

/** One parameter, whose numbers stand from `from` up to `to` in the list. */
interface Block extends Request {
  readonly shape: Nested<unknown>;
  readonly from: number;
  readonly to: number;
  /** The size below which one of its numbers is measured absolutely. */
  readonly unit: number;
}

const FORM = 'NAME or NAME=LOW:HIGH, such as h or h=0:2';

function endOf(given: unknown, side: -1 | 1, name: string): End {
  const written = typeof given === 'string' ? given.trim() : given;
  const sign = typeof written === 'string' && /^([-−+]?)(inf|infinity|∞)$/i.exec(written)?.[1];
  if (
    written === '' ||
    written === side * Infinity ||
    (sign !== false && sign !== undefined && /[-−]/.test(sign) === side < 0)
  )
    return { value: side * Infinity, text: '' };
  const value = evaluate(written, `the ${side < 0 ? 'low' : 'high'} end of the range of ${name}`);
  const { value: exact, isRounded } = exactValue(written as Scalar);
  if (!isRounded) return { value, text: toText(exact) };
  // An irrational end is rounded inwards, past the error of its double.
  const inside = roundTo(fromDouble(value - side * 1e-14 * Math.abs(value)), DIGITS + 1, side < 0 ? 'up' : 'down');
  return { value: toDouble(inside), text: toText(inside) };
}

function requestOf(written: string, ends: readonly unknown[] = ['', '']): Request {
  const name = normalName(written);
  const [low, high] = [endOf(ends[0], -1, name), endOf(ends[1], 1, name)];
  if (!(low.value < high.value))
    throw invalid(`the range of ${name} must run from a lower number to a higher; to fix its value, set it`);
  return { name, low, high };
}

function requestsIn(text: unknown): Request[] {
  if (typeof text !== 'string') throw invalid(`what is tuned must be ${FORM}, not ${describe(text)}`);
  return text.split(',').map((item) => {
    const [, name, range] = /^\s*([^=\s]+)\s*(?:=(.*))?$/s.exec(item) ?? [];
    const ends = range?.split(':');
    if (!name || (ends && ends.length !== 2)) {
      const remedy = ends?.length === 1 ? '; to begin the search at a value, set it' : '';
      throw invalid(`what is tuned must be ${FORM}, not ${quote(text)}${remedy}`);
    }
    return requestOf(name, ends);
  });
}

function requestsOf(tune: unknown): Request[] {
  if (!isRecord(tune)) return Array.from(isList(tune) ? tune : [tune]).flatMap(requestsIn);
  return Object.entries(tune).flatMap(([name, range]) => {
    if (typeof range === 'boolean' || range === undefined) return range ? requestOf(name) : [];
    if (isList(range) && range.length === 2) return requestOf(name, Array.from(range));
    throw invalid(`${quote(name)} in tune must be true, or a range such as [0, 2], not ${describe(range)}`);
  });
}

const flat = <T>(value: Nested<T>): T[] => (Array.isArray(value) ? value.flatMap(flat<T>) : [value as T]);

/** The `items`, in the lists of `shape`. */
function shaped<T>(shape: Nested<unknown>, items: readonly T[]): Nested<T> {
  let at = 0;
  const fill = (part: unknown): Nested<T> => (Array.isArray(part) ? part.map(fill) : items[at++]);
  return fill(shape);
}

const listText = (value: Nested<string>, comma = ', '): string =>
  typeof value === 'string' ? value : `[${value.map((item) => listText(item, comma)).join(comma)}]`;

function parameterFor(name: string, parameters: readonly Parameter[]): Parameter {
  const found = parameters.find((parameter) => parameter.name === name);
  if (found) return found;
  const names = parameters.map((parameter) => parameter.name);
  const list = /^(.+?)\[/.exec(name)?.[1];
  if (list && names.includes(list))
    throw invalid(`a list is tuned whole, so write ${list}; to tune one entry, give it a param of its own`);
  const meant = nearestName(name, names);
  const known = names.length > 0 ? `its parameters are ${names.join(', ')}` : 'declare one with param';
  throw invalid(
    `the problem has no parameter ${quote(name)} to tune; ${meant ? `did you mean ${meant}? ` : ''}${known}`,
  );
}

export class TunedParameters {
  readonly blocks: Block[] = [];
  /** The file's own values. They may lie outside their ranges. */
  readonly own: number[] = [];
  /** The same exactly, or as they were rounded. */
  private readonly ownTexts: string[] = [];
  readonly ranges: Interval[] = [];
  private readonly owners: Block[] = [];

  constructor(tune: unknown, parameters: readonly Parameter[]) {
    const requests = tune === undefined ? [] : requestsOf(tune);
    if (requests.length === 0) {
      const names = parameters.map(({ name }) => name).filter((name) => name !== 'N');
      throw invalid(
        names.length > 0
          ? `say what to tune, with ${option('tune', 'NAME')}; the problem has ${names.join(', ')}`
          : `the problem has nothing to tune; declare a step with param, and name it with ${option('tune')}`,
      );
    }
    for (const request of requests) this.add(request, parameterFor(request.name, parameters).value);
  }

  get isOwnInRange(): boolean {
    return this.notes.length === 0;
  }

  /** Where the search begins. */
  get firstTexts(): string[] {
    return this.own.map((own, p) => this.withinRange(p, own, this.ownTexts[p]));
  }

  get notes(): string[] {
    return this.blocks
      .filter(({ from, to, low, high }) => this.own.slice(from, to).some((own) => own < low.value || own > high.value))
      .map(
        ({ name }) =>
          `The value of ${name} is outside its range, so the search began at the nearer end. What is shown for before tuning is at the value itself.`,
      );
  }

  unitsAt(numbers: readonly number[]): number[] {
    return numbers.map((own, p) => Math.max(Math.abs(own), this.owners[p].unit));
  }

  /** The ranges, with each open end put where a number is plainly running off. */
  get closedRanges(): Interval[] {
    return this.ranges.map(([low, high], p) => {
      const far = RUNAWAY * this.owners[p].unit;
      return [low > -Infinity ? low : -far, high < Infinity ? high : far];
    });
  }

  /** The names that have run off towards an open end. */
  runaways(numbers: readonly number[]): string[] {
    const isOff = (own: number, { low, high, unit }: Block): boolean =>
      Math.abs(own) > 0.99 * RUNAWAY * unit && !Number.isFinite((own < 0 ? low : high).value);
    return this.blocks
      .filter((block) => numbers.slice(block.from, block.to).some((own) => isOff(own, block)))
      .map(({ name }) => name);
  }

  /** The p-th number as the file would write it, such as `h[2]`. */
  labelOf(p: number): string {
    const labels = (part: Nested<unknown>, lead: string): string[] =>
      Array.isArray(part) ? part.flatMap((item, k) => labels(item, `${lead}[${k + 1}]`)) : [lead];
    const { shape, name, from } = this.owners[p];
    return labels(shape, name)[p - from];
  }

  /** The p-th number as `text`, unless its `value` is at an end of its range or beyond. */
  withinRange(p: number, value: number, text: string): string {
    const { low, high } = this.owners[p];
    return value <= low.value ? low.text : value >= high.value ? high.text : text;
  }

  /** Decimals within the ranges, with no more digits than a search can use. */
  textsOf(numbers: readonly number[]): string[] {
    return this.unitsAt(numbers).map((unit, p) => {
      const grid = 10 ** (Math.floor(Math.log10(unit)) - DIGITS);
      const value = Number((Math.round(numbers[p] / grid) * grid).toPrecision(DIGITS + 2));
      return this.withinRange(p, value, String(value));
    });
  }

  /** Each name with its number or list. */
  named<T>(items: readonly T[]): Record<string, Nested<T>> {
    return Object.fromEntries(
      this.blocks.map(({ name, shape, from, to }) => [name, shaped(shape, items.slice(from, to))]),
    );
  }

  /** `set` with these values in place of any that it had for the same parameters. */
  setWith(set: Readonly<Record<string, string>>, texts: readonly string[]): Record<string, string> {
    const tuned = this.named(texts);
    return Object.fromEntries([
      ...Object.entries(set).filter(([name]) => !Object.hasOwn(tuned, normalName(name))),
      ...Object.entries(tuned).map(([name, value]) => [name, listText(value)]),
    ]);
  }

  private add(request: Request, shape: Nested<unknown>): void {
    const { name, low, high } = request;
    if (this.blocks.some((block) => block.name === name)) throw invalid(`${name} is tuned twice; give it one range`);
    const entries = flat(shape);
    if (entries.length === 0) throw invalid(`${name} is an empty list, so it has nothing to tune`);
    const exact = entries.map((entry) => {
      if (entry instanceof Num) return entry.exact;
      throw invalid(`only finite numbers can be tuned, and ${name} holds ${String(entry).replace('Infinity', 'Inf')}`);
    });
    const numbers = exact.map(toDouble);
    const size = numbers.reduce(
      (most, own) => Math.max(most, Math.abs(Math.max(low.value, Math.min(high.value, own)))),
      0,
    );
    const from = this.own.length;
    const block = {
      ...request,
      shape,
      from,
      to: from + numbers.length,
      unit: size || Math.min(1, high.value - low.value),
    };
    this.blocks.push(block);
    for (const [k, own] of numbers.entries()) {
      this.own.push(own);
      this.ownTexts.push(toText(exact[k]));
      this.ranges.push([low.value, high.value]);
      this.owners.push(block);
    }
  }
}

export const numbersOf = (texts: readonly string[]): number[] => texts.map((text) => evaluate(text, 'a tuned value'));
