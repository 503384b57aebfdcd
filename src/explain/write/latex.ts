// LaTeX that needs only amsmath.
import { SYMBOLS as LETTERS, latexText } from '../../latex-text.js';
import { type Document, type Format, type Line, written } from './document.js';
import { broken, INDENT, LINE, widthOf } from './lines.js';
import type { Notation } from './typeset.js';

const commands = (pairs: string): Map<string, string> =>
  new Map(pairs.match(/\S+ \S+/g)?.map((pair) => pair.replace(' ', ' \\').split(' ') as [string, string]));

const SYMBOLS = commands(
  `≤ le ≥ ge ≠ ne ≈ approx ∈ in ⪰ succeq ← gets … dots ∇ nabla ∂ partial ∞ infty π pi Σ sum ∏ prod Π Pi · cdot ∩ cap
   ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ⟨ langle ⟩ rangle ᵀ top ⋆ star mod bmod ¬ lnot`,
);

const ACCENTS = commands(
  `\u0300 grave \u0301 acute \u0302 hat \u0303 tilde \u0304 bar \u0305 overline \u0306 breve \u0307 dot \u0308 ddot
   \u030A mathring \u030C check \u0332 underline \u20D7 vec`,
);

/** A fraction, a root or an absolute value that is wider than this could leave no place to break the line. */
const MOST_UNBROKEN = 190;
/** A left side that is wider than this gets a line of its own. */
const MOST_ALIGNED = 90;

const symbol = (character: string): string =>
  SYMBOLS.has(character) ? `${SYMBOLS.get(character)} ` : ({ '−': '-', '×': '\\,' }[character] ?? character);

/** One letter with its accents. Nothing, if mathematics has no sign for it. */
function accented(letter: string): string | undefined {
  const [base, ...marks] = letter.normalize('NFD');
  // A letter in another face, such as ℝ, is set in bold.
  const styled = /^[A-Za-z]$/.test(base.normalize('NFKC')) ? `\\mathbf{${base.normalize('NFKC')}}` : undefined;
  const plain = /\w/.test(base) ? base.replace('_', '\\_') : LETTERS.has(base) ? `${LETTERS.get(base)} ` : styled;
  if (!plain || !marks.every((mark) => ACCENTS.has(mark))) return undefined;
  return marks.reduce((inner, mark) => `${ACCENTS.get(mark)}{${inner.trim()}}`, plain);
}

/** `foreign` sets a word that has a letter for which mathematics has no sign. */
function nameWith(text: string, foreign: (word: string) => string): string {
  const [, stem, digits, primes] = /^(.+?)([₀-₉]*)(′*)$/su.exec(text) as string[];
  const letters = (stem.match(/\P{M}\p{M}*/gu) ?? []).map(accented);
  const word = letters.includes(undefined)
    ? foreign(stem)
    : letters.length > 1
      ? `\\mathit{${letters.join('')}}`
      : (letters[0] as string);
  // Where x₀ could not be spelled as an entry, x has entries of its own.
  const marks = (digits && `_{(${digits.normalize('NFKC')})}`) + "'".repeat(primes.length);
  return marks ? `{${word.trim()}${marks}}` : word;
}

export const latexNotation = (foreign: (word: string) => string, amid: (words: string) => string): Notation => ({
  name: (text) => nameWith(text, foreign),
  digits: (text) => text.replace('…', '{\\ldots}').replace(/e\+?(-?\d+)$/, '{\\cdot}10^{$1}'),
  symbol,
  fenced: ([open, close], within) => {
    if (open === '|') return widthOf(within) > MOST_UNBROKEN ? `|${within}|` : `{|${within}|}`;
    return open === '‖' ? `\\lVert ${within}\\rVert ` : symbol(open) + within + symbol(close);
  },
  below: (of, indices) => {
    const index = indices.map((own) => own.trim().replace(/(?<!\\[A-Za-z]+) ([+-]) /g, '$1')).join(',');
    // A name that ends in a script of its own is in braces already.
    return `${of.trim()}_${/^(\w|\\star)$/.test(index) ? index : `{${index}}`}`;
  },
  owned: (letter, owner) => `${letter.trim()}^{${owner.trim()}}`,
  over: (sign, counter, first, last) =>
    /sum|prod/.test(sign)
      ? `${sign.trim()}_{${counter} = ${first}}^{${last}}`
      : `${sign}_{${first} \\le ${counter} \\le ${last}}`,
  power: (base, exponent) => `${base.trim()}^${/^\w$/.test(exponent) ? exponent : `{${exponent}}`}`,
  fraction: (top, bottom, isSmall) =>
    Math.max(widthOf(top), widthOf(bottom)) > MOST_UNBROKEN
      ? undefined
      : `\\${isSmall ? 't' : ''}frac{${top}}{${bottom}}`,
  root: (of) => (widthOf(of) > MOST_UNBROKEN ? undefined : `\\sqrt{${of}}`),
  operator: (name) =>
    /^(min|max|exp|log|cos|sin)$/.test(name) ? `\\${name}` : `\\operatorname{${name.replaceAll('_', '\\_')}}`,
  // A line can be broken between any two pieces.
  amid: (text) => (text.match(/\s*(\S+\s*){1,4}|\s+/g) ?? []).map((piece) => `\\text{${amid(piece)}}`).join(''),
});

/** The lines of an alignment, each broken to fit the page. */
export function alignedLines(rows: readonly Line[]): string[] {
  const widest = Math.max(...rows.map(({ left }) => widthOf(left)));
  const isAligned = widest <= MOST_ALIGNED && rows.every(({ left, depth }) => left && !depth);
  // An empty group makes a sign at the start of a line a binary one.
  const spaced = (line: string): string => (/^[-+] /.test(line) ? `{}${line}` : line);
  const lines = rows.flatMap(({ left, right, depth }) => {
    const indent = '\\quad '.repeat(depth);
    const [first, ...rest] = isAligned
      ? broken(right, LINE - widest)
      : broken(`${left} ${right}`.trim(), LINE - (depth * INDENT) / 2);
    return [
      `${isAligned ? `${left} ` : ''}&${indent}${spaced(first)}`,
      ...rest.map((line) => `&${indent}\\qquad ${spaced(line)}`),
    ];
  });
  return lines.map((line) => `  ${line.replace(/ {2,}/g, ' ')}`);
}

/** Plain pdflatex has no Cyrillic. It is written letter for letter, after ISO 9, in a face that no other name has. */
const [CYRILLIC, LATIN] = ['абвгдеёжзийклмнопрстуфхцчшщъыьэюя', 'abvgdeëžzijklmnoprstufhcčšŝǎyǐèûâ'].map(
  (letters) => letters + letters.toUpperCase(),
);

function foreign(word: string): string {
  const latin = [...word].map((letter) => LATIN[CYRILLIC.indexOf(letter)] ?? letter).join('');
  return `\\text${latin === word ? 'it' : 'sf'}{${latexText(latin)}}`;
}

const LATEX: Format = {
  notation: latexNotation(foreign, latexText),
  words: latexText,
  math: (formula) => `$${formula.trim()}$`,
  code: (text) => `\\texttt{${latexText(text)}}`,
  heading: (word) => `\\par\\noindent\\textbf{${word}.}`,
  // No page ends after the first line.
  display: (rows) =>
    `\\begin{align*}\n${alignedLines(rows).join(' \\\\\n').replace('\\\\\n', '\\\\*\n')}\n\\end{align*}`,
};

const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath}
\newtheorem{theorem}{Theorem}
\newenvironment{proof}{\par\noindent\textit{Proof.}\ \ignorespaces}{\hspace*{\fill}\fbox{\rule{0pt}{1pt}\rule{1pt}{0pt}}\par}
\setlength{\parindent}{0pt}
\sloppy
\begin{document}`;

/** A whole document, and its body. */
export function latexOf(document: Document): { latex: string; fragment: string } {
  const within = (part: 'theorem' | 'proof'): string =>
    [`\\begin{${part}}\\sloppy\\allowdisplaybreaks`, ...written(document, part, LATEX, false), `\\end{${part}}`].join(
      '\n',
    );
  const fragment = [within('theorem'), ...written(document, 'remarks', LATEX), within('proof')].join('\n\n');
  return { latex: [PREAMBLE, fragment, '\\end{document}'].join('\n\n'), fragment };
}
