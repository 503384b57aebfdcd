// The checks of a proof about a problem file. Each passes unless its work throws a refusal.

import { explained, LanguageError } from '../../../language/errors.js';
import { linesOf } from '../../../language/syntax/lines.js';
import type { Check } from '../../shared/check.js';
import { check } from '../../shared/check.js';

export class Attempts {
  readonly all: Check[] = [];

  constructor(private readonly source: string) {}

  get isValid(): boolean {
    return this.all.every(({ passed }) => passed);
  }

  /** A limit ends the whole check. Only a refusal of the `problem` has its place in the source. */
  attempt<T>(name: string, holds: string, work: () => T): T | undefined {
    try {
      const result = work();
      this.all.push(check(name, false, holds));
      return result;
    } catch (error) {
      if (!(error instanceof LanguageError) || error.code === 'limit') throw error;
      const hasLine = name.startsWith('problem: ');
      this.all.push(check(name, hasLine ? explained(error, linesOf(this.source)).split('\n')[0] : error.message, ''));
      return undefined;
    }
  }
}
