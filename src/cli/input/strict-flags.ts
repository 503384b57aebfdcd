// Commander lets a later flag replace an earlier one, and takes the next flag as a missing value.

import type { EventEmitter } from 'node:events';
import { type Command, Option } from 'commander';
import { controls, FLAGS, hasOption, option } from '../../controls.js';
import { invalid, quote } from '../../errors.js';

/** A flag whose values add up. `add` is given the latest, and what it made of the earlier ones. */
export class Repeatable<T> extends Option {
  constructor(flags: string, description: string, add: (text: string, earlier?: T) => T) {
    super(flags, description);
    this.argParser<T>(add);
  }
}

/** A flag whose values make a list. */
export const listOption = (flags: string, description: string): Option =>
  new Repeatable<string[]>(flags, description, (text, earlier = []) => [...earlier, text]);

const nameOf = (own: Option): string => option(own.name());

/** Refuses a flag that is given twice with different meanings, or whose value is plainly another flag. */
export function refuseSlips(command: Command): void {
  const shorts = ['-h', ...command.options.flatMap(({ short }) => short ?? [])];
  const said = new Map<string, { meaning: string; words: string }>();
  for (const own of command.options) {
    // Commander names an option by its `flags` when it refuses a value.
    if (controls() !== FLAGS && hasOption(own.name())) own.flags = nameOf(own);
    // Commander's types leave out that a command is an emitter. Going first, we speak before its own parser does.
    (command as Command & EventEmitter).prependListener(`option:${own.name()}`, (value?: string) => {
      if (value !== undefined && (/^--\p{L}/u.test(value) || shorts.includes(value))) {
        const remedy = own.flags.includes('<file') ? `; for a file of that name, write ./${value}` : '';
        throw invalid(`${nameOf(own)} needs a value, and is followed by the flag ${quote(value)}${remedy}`);
      }
      const words = value === undefined ? nameOf(own) : `${nameOf(own)} ${quote(value)}`;
      const meaning = value ?? words;
      const earlier = said.get(own.attributeName());
      if (earlier && !(own instanceof Repeatable) && earlier.meaning !== meaning)
        throw invalid(`${earlier.words} and ${words} are both given; keep the one that you mean`);
      said.set(own.attributeName(), { meaning, words });
    });
  }
}
