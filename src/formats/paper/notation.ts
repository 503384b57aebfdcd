// The two ways to write mathematics: in plain text, and in LaTeX that needs only amsmath.
import type { Sign } from '../../models/problem/paper/signs.js';
import { latexText } from '../latex.js';
import { broken, INDENT, LINE, widthOf } from './lines.js';

/** A line of a display. `right` starts with the relation that it is aligned at, or goes on from the line before. */
export interface Row {
  readonly left?: string;
  readonly right: string;
  /** How many loops or functions it is within. */
  readonly depth?: number;
}

export interface Notation {
  readonly sign: (sign: Sign) => string;
  /** A rule of the class of `of`, at indices that are mathematics already. */
  readonly cited: (letter: string, of: string | undefined, indices: readonly string[]) => string;
  readonly block: (of: string, block: number) => string;
  /** A number that is not negative, as `digitsOf` writes it. */
  readonly number: (numerator: string, denominator?: string) => string;
  /** A character such as ≤ or ∇. */
  readonly symbol: (character: string) => string;
  readonly times: string;
  readonly minus: string;
  readonly square: (of: string) => string;
  readonly norm: (of: string) => string;
  readonly absolute: (of: string) => string;
  readonly inner: (u: string, v: string) => string;
  readonly below: (of: string, index: string) => string;
  /** A sign such as Σ, for a counter from `first` to `last`. */
  readonly over: (sign: string, counter: string, first: string, last: string) => string;
  readonly transposed: (of: string) => string;
  readonly power: (base: string, exponent: string) => string;
  /** Nothing, if it is to be written with a slash. */
  readonly fraction: (top: string, bottom: string) => string | undefined;
  readonly root: (of: string) => string | undefined;
  readonly operator: (name: string) => string;
  readonly atLeast: string;
  readonly atMost: string;
  /** Whether a formula can stand within a sentence. */
  readonly isBrief: (formula: string) => boolean;
  readonly math: (formula: string) => string;
  readonly words: (text: string) => string;
  /** Words within a formula. */
  readonly amid: (text: string) => string;
  readonly code: (text: string) => string;
  readonly heading: (word: string) => string;
  readonly display: (rows: readonly Row[]) => string;
  readonly part: (kind: 'Theorem' | 'Proof', paragraphs: readonly string[]) => string[];
}

const RAISED: Record<string, string> = { 2: '²', 3: '³' };
const PREFIXES: Partial<Record<Sign['kind'], string>> = { gradient: '∇', subgradient: '∂' };

export const headed =
  (heading: Notation['heading']): Notation['part'] =>
  (kind, [first, ...rest]) => [`${heading(kind)} ${first}`, ...rest];

export const TEXT: Notation = {
  sign: ({ kind, name, of, choice, block }) => {
    if (kind === 'condition') return of ? name.replace('[', `{${of}}[`) : name;
    const own = name.replace('[⋆]', '⋆');
    const whole =
      kind === 'name'
        ? own
        : `${PREFIXES[kind] ?? ''}${of}${kind === 'adjoint' ? 'ᵀ' : ''}(${own}${choice ? `; ${choice}` : ''})`;
    return block ? TEXT.block(whole, block) : whole;
  },
  cited: (letter, of, indices) => TEXT.below(of ? `${letter}{${of}}` : letter, indices.join(', ')),
  block: (of, block) => `${of}⁽${[...String(block)].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]).join('')}⁾`,
  number: (numerator, denominator) => (denominator ? `${numerator}/${denominator}` : numerator),
  symbol: (character) => character,
  times: '·',
  minus: '−',
  square: (of) => `‖${of}‖²`,
  norm: (of) => `‖${of}‖`,
  absolute: (of) => `|${of}|`,
  inner: (u, v) => `⟨${u}, ${v}⟩`,
  below: (of, index) => `${of}[${index.replaceAll(/ ([+−]) /g, '$1')}]`,
  power: (base, exponent) =>
    base + (RAISED[exponent] ?? (/^[\p{L}\d*]+$/u.test(exponent) ? `^${exponent}` : `^(${exponent})`)),
  over: (sign, counter, first, last) => `${sign}[${counter} = ${first}, …, ${last}]`,
  transposed: (of) => `${of}ᵀ`,
  fraction: () => undefined,
  root: (of) => `√(${of})`,
  operator: (name) => name,
  atLeast: '≥',
  atMost: '≤',
  isBrief: (formula) => formula.length <= 32,
  math: (formula) => formula,
  words: (text) => text,
  amid: (text) => text,
  code: (text) => text,
  heading: (word) => `${word}.`,
  display: (rows) =>
    rows.map(({ left, right, depth = 0 }) => `${'  '.repeat(1 + depth)}${left ? `${left} ` : ''}${right}`).join('\n'),
  part: headed((word) => `${word}.`),
};

const SYMBOLS = new Map(
  `≤ le ≥ ge ≠ ne ≈ approx ∈ in ⪰ succeq ← gets … dots ∇ nabla ∂ partial ∞ infty π pi Σ sum ∏ prod Π Pi · cdot ⌊ lfloor
   ⌋ rfloor ⌈ lceil ⌉ rceil ᵀ top ⋆ star % bmod ∧ land ∨ lor ¬ lnot ␣ quad`
    .match(/\S+ \S+/g)
    ?.map((pair): [string, string] => [pair[0], `\\${pair.slice(2)} `]),
);

/** A fraction, a root or an absolute value that is wider than this could leave no place to break the line. */
const MOST_UNBROKEN = 190;
/** A left side that is wider than this gets a line of its own. */
const MOST_ALIGNED = 90;

function latexDisplay(rows: readonly Row[]): string {
  const widest = Math.max(...rows.map(({ left = '' }) => widthOf(left)));
  const isAligned = widest <= MOST_ALIGNED && rows.every(({ left, depth }) => left && !depth);
  // An empty group makes a sign at the start of a line a binary one.
  const spaced = (line: string): string => (/^[-+] /.test(line) ? `{}${line}` : line);
  const lines = rows.flatMap(({ left = '', right, depth = 0 }) => {
    const indent = '\\quad '.repeat(depth);
    const [first, ...rest] = isAligned
      ? broken(right, LINE - widest)
      : broken(`${left} ${right}`.trim(), LINE - (depth * INDENT) / 2);
    return [
      `${isAligned ? `${left} ` : ''}&${indent}${spaced(first)}`,
      ...rest.map((line) => `&${indent}\\qquad ${spaced(line)}`),
    ];
  });
  // No page ends after the first line.
  const body = lines.map((line, at) => `  ${line}${at === lines.length - 1 ? '' : at === 0 ? ' \\\\*' : ' \\\\'}`);
  return ['\\begin{align*}', ...body, '\\end{align*}'].join('\n').replace(/(?<=\S) {2,}/g, ' ');
}

const breakable = (digits: string): string => digits.replace(/\d{12}(?=\d)/g, '$&\\allowbreak ');

const inBlock = (of: string, block: number): string => `${of}^{(${block})}`;

/** `word` makes a name safe in mathematics. */
export function latexNotation(word: (name: string) => string): Notation {
  const indexed = (label: string, above = ''): string => {
    const [, base = label, index] = /^(.*?)\[([^[\]]*)\]$/.exec(label) ?? [];
    const [, stem = base, primes = ''] = /^(.+?)(′*)$/.exec(base) ?? [];
    const letters = /^[A-Za-z]$/.test(stem) ? stem : word(stem);
    const indices = index?.replaceAll('⋆', '\\star').replaceAll('′', "'").replaceAll(', ', ',');
    const whole = primes ? `{${letters}${"'".repeat(primes.length)}}` : letters;
    return (
      whole +
      (above && `^{${above}}`) +
      (indices ? (/^(.|\\star)$/.test(indices) ? `_${indices}` : `_{${indices}}`) : '')
    );
  };
  return {
    sign: ({ kind, name, of, choice, block }) => {
      if (kind === 'condition') return indexed(name, of && indexed(of));
      const whole =
        kind === 'name'
          ? indexed(name)
          : `${SYMBOLS.get(PREFIXES[kind] ?? '') ?? ''}${indexed(of ?? '', kind === 'adjoint' ? '\\top' : '')}(${indexed(name)}${choice ? `; ${choice}` : ''})`;
      return block ? inBlock(whole, block) : whole;
    },
    cited: (letter, of, indices) =>
      `${indexed(letter, of && indexed(of))}_{${indices.map((index) => index.trim().replace(/ ([+-]) /g, '$1')).join(',')}}`,
    block: inBlock,
    number: (numerator, denominator) =>
      denominator
        ? `\\tfrac{${numerator}}{${denominator}}`
        : breakable(numerator)
            .replace('…', '{\\ldots}')
            .replace(/[eE]\+?(-?\d+)$/, '{\\cdot}10^{$1}'),
    symbol: (character) => SYMBOLS.get(character) ?? character,
    times: '\\,',
    minus: '-',
    square: (of) => `\\lVert ${of}\\rVert^2`,
    norm: (of) => `\\lVert ${of}\\rVert `,
    absolute: (of) => (widthOf(of) > MOST_UNBROKEN ? `|${of}|` : `{|${of}|}`),
    inner: (u, v) => `\\langle ${u}, ${v}\\rangle `,
    below: (of, index) => {
      const base = /^([A-Za-z]|\\[A-Za-z]+ ?|\\(operatorname|textit)\{\w+\})$/.test(of) ? of.trim() : `{${of}}`;
      return /^\w$/.test(index)
        ? `${base}_${index}`
        : `${base}_{${index.replaceAll('\\tfrac', '\\frac').replace(/(?<!\\[A-Za-z]+) +/g, '')}}`;
    },
    power: (base, exponent) => `${base.trim()}^${/^\w$/.test(exponent) ? exponent : `{${exponent}}`}`,
    over: (sign, counter, first, last) =>
      /sum|prod/.test(sign)
        ? `${sign.trim()}_{${counter} = ${first}}^{${last}}`
        : `${sign}_{${first} \\le ${counter} \\le ${last}}`,
    transposed: (of) => `${of}^{\\top}`,
    fraction: (top, bottom) =>
      Math.max(widthOf(top), widthOf(bottom)) > MOST_UNBROKEN
        ? undefined
        : `\\${widthOf(top + bottom) < 30 ? 't' : ''}frac{${top}}{${bottom}}`,
    root: (of) => (widthOf(of) > MOST_UNBROKEN ? undefined : `\\sqrt{${of}}`),
    operator: (name) => (/^(min|max|exp|log|cos|sin)$/.test(name) ? `\\${name}` : `\\operatorname{${name}}`),
    atLeast: '\\ge',
    atMost: '\\le',
    isBrief: (formula) => widthOf(formula) <= 110 && !formula.includes('\\frac'),
    math: (formula) => `$${formula.trim()}$`,
    words: latexText,
    amid: (text) => (text.match(/\s*(\S+\s*){1,4}|\s+/g) ?? []).map((piece) => `\\text{${latexText(piece)}}`).join(''),
    code: (text) => `\\texttt{${latexText(text).replace(/^ +| {2,}/g, (indent) => '~'.repeat(indent.length))}}`,
    heading: (word) => `\\par\\noindent\\textbf{${word}.}`,
    display: latexDisplay,
    part: (kind, paragraphs) => [
      [
        `\\begin{${kind.toLowerCase()}}\\sloppy\\allowdisplaybreaks`,
        ...paragraphs,
        `\\end{${kind.toLowerCase()}}`,
      ].join('\n'),
    ],
  };
}

/** Plain pdflatex has no Cyrillic. It is written letter for letter, after ISO 9, in a face that no other name has. */
const [CYRILLIC, LATIN] = ['абвгдеёжзийклмнопрстуфхцчшщъыьэюя', 'abvgdeëžzijklmnoprstufhcčšŝǎyǐèûâ'].map(
  (letters) => letters + letters.toUpperCase(),
);

export const LATEX = latexNotation((name) => {
  const latin = [...name].map((letter) => LATIN[CYRILLIC.indexOf(letter)] ?? letter).join('');
  if (latin !== name) return `\\textsf{${latexText(latin)}}`;
  const [, command] = /^\\ensuremath\{(\\[A-Za-z]+)\}$/.exec(latexText(name)) ?? [];
  return command ? `${command} ` : `\\textit{${latexText(name)}}`;
});

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath}
\newtheorem{theorem}{Theorem}
\newenvironment{proof}{\par\noindent\textit{Proof.}\ \ignorespaces}{\hspace*{\fill}\fbox{\rule{0pt}{1pt}\rule{1pt}{0pt}}\par}
\setlength{\parindent}{0pt}
\sloppy
\begin{document}`;

export const latexDocument = (body: readonly string[]): string => [PREAMBLE, ...body, '\\end{document}'].join('\n\n');
