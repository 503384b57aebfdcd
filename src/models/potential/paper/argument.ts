// All that a paper says of a checked proof. Every formula is text in the problem language.

import { U } from '../../../../certificates/theorem/loop/half-line.js';
import type { Stages } from '../../../../certificates/theorem/loop/stages.js';
import { inU } from '../../../../certificates/theorem/rate/identity.js';
import type { RateProof } from '../../../../certificates/theorem/rate/proof.js';
import { Ratio } from '../../../../language/algebra/ratio.js';
import type { Spelling } from '../../problem/paper/names.js';
import { ratioText } from '../text.js';
import { type Definition, Telling, type ToldIdentities } from './telling.js';
import { bracketed } from './terms.js';

/** How the carried number, or the variable that is tied to it, grows. */
interface ToldClock
  extends Record<'first' | 'now' | 'next' | 'last' | 'u' | 'before' | 'after' | 'least' | 'growth' | 'line', string> {
  readonly tie?: Definition;
  /** What u is at the start, if that takes a root. */
  readonly root?: string;
}

export interface RateArgument extends ToldIdentities {
  readonly V: string;
  readonly k: string;
  readonly at: number;
  readonly potential: ReturnType<Telling['potential']>;
  readonly indexed: readonly string[];
  readonly glossary: readonly Definition[];
  /** Each name for a value that the ending replaces, with the file's own. */
  readonly primed: readonly Definition[];
  readonly clock?: ToldClock;
  readonly level: string;
  /** What a round multiplies the potential by, at most. */
  readonly factor: string;
  /** At N = k, and then the two sides of what the induction gives. */
  readonly objective: string;
  readonly weighted: string;
  readonly total: string;
}

const plain = (formula: string, name = 'u'): string => ratioText(inU(formula), name);

function clockIn(telling: Telling): ToldClock | undefined {
  const { proof, u, k, root, tie } = telling;
  const { clock, start } = proof;
  if (!clock) return undefined;
  const line = inU(clock.least).plus(inU(clock.growth).times(U.minus(Ratio.of(start.at))));
  const [first, next] = [telling.variableAt('', start.at), telling.variableAt(k, 1)];
  const [now, last] = [telling.variable, telling.variableAt('N')];
  const [before, after, least, growth] = [clock.before, clock.after, clock.least, clock.growth].map((text) =>
    plain(text, u),
  );
  return { first, now, next, last, u, before, after, least, growth, line: ratioText(line, 'N'), tie, root };
}

export function rateArgument(proof: RateProof, stages: Stages, spelling: Spelling): RateArgument {
  const telling = new Telling(proof, stages);
  const { V, k, indexed } = telling;
  const { at } = proof.start;
  const potential = telling.potential();
  const identities = telling.identities(spelling);
  const [level, rho, objective] = [plain(proof.start.level), plain(proof.step.rho), telling.objective()];
  const [weight, offset] = [proof.end.weight, proof.end.offset].map((text) => telling.inVariable(text));
  const power = `(${rho})^(${at === 0 ? k : `${k} - ${at}`})`;
  const clock = clockIn(telling);
  return {
    ...{ V, k, at, potential, indexed, level, objective },
    ...identities,
    factor: rho,
    glossary: telling.glossary,
    primed: telling.primedIn([potential, identities, objective, clock]),
    clock,
    weighted: weight === '1' ? objective : `${bracketed(weight)}*${bracketed(objective)}`,
    total:
      rho !== '1'
        ? level === '1'
          ? power
          : `${level}*${power}`
        : offset === '0'
          ? level
          : level === '0'
            ? offset
            : `${offset} + ${level}`,
  };
}
