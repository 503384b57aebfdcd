// Plain text.
import { STAR } from '../vocabulary.js';
import { type Document, type Format, PARTS, written } from './document.js';
import type { Notation } from './typeset.js';

const RAISED: Record<string, string> = { 2: '²', 3: '³', ᵀ: 'ᵀ', '*': '*' };

const same = (text: string): string => text;

export const PLAIN: Notation = {
  name: same,
  digits: same,
  symbol: (character) => (character === '×' ? '·' : character),
  fenced: ([open, close], within) => open + within + close,
  below: (of, indices) =>
    indices.join() === STAR && /^[\p{L}\p{M}]+$/u.test(of)
      ? of + STAR
      : `${of}[${indices.join(', ').replace(/ ([+−]) /g, '$1')}]`,
  owned: (letter, owner) => `${letter}{${owner}}`,
  over: (sign, counter, first, last) => `${sign}[${counter} = ${first}, …, ${last}]`,
  power: (base, exponent) =>
    base +
    (Object.hasOwn(RAISED, exponent)
      ? RAISED[exponent]
      : /^[\p{L}\d]+$/u.test(exponent)
        ? `^${exponent}`
        : `^(${exponent})`),
  fraction: () => undefined,
  root: (of) => `√(${of})`,
  operator: same,
  amid: same,
};

const TEXT: Format = {
  notation: PLAIN,
  words: same,
  math: same,
  code: same,
  heading: (word) => `${word}.`,
  display: (lines) =>
    lines.map(({ left, right, depth }) => '  '.repeat(1 + depth) + `${left} ${right}`.trim()).join('\n'),
};

export const textOf = (document: Document): string =>
  PARTS.flatMap((part) => written(document, part, TEXT)).join('\n\n');
