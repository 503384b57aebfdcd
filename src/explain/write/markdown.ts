// Markdown for a notebook, with mathematics that both MathJax and KaTeX read.
import { latexText } from '../../latex-text.js';
import { type Document, type Format, PARTS, written } from './document.js';
import { alignedLines, latexNotation } from './latex.js';

const plain = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** Within code, no mark of Markdown, HTML or TeX means anything. */
const code = (text: string): string => `\`${text}\``;

/** A browser has the letters of every alphabet, but KaTeX refuses an accent that it does not know. */
const foreign = (word: string): string =>
  `\\textit{${word.replace(/_|(?<=[\p{Script=Latin}\p{Script=Greek}\p{M}])\p{M}|[\u0300-\u036F]/gu, latexText)}}`;

/** Mathematics for a browser. */
export const WEB = latexNotation(foreign, plain);

export const MARKDOWN: Format = {
  notation: WEB,
  // MathJax would find its delimiters even after Markdown had unescaped them.
  words: (text) =>
    plain(text).replace(/[$\\]+|[`*_[\]<>&#|~]/g, (mark) =>
      /[$\\]/.test(mark) ? code(mark) : `&#${mark.charCodeAt(0)};`,
    ),
  math: (formula) => `$${formula.trim()}$`,
  code,
  heading: (word) => `**${word}.**`,
  display: (rows) => `$$\n\\begin{aligned}\n${alignedLines(rows).join(' \\\\\n')}\n\\end{aligned}\n$$`,
};

/** The whole, and the part before the proof. */
export function markdownOf(document: Document): { markdown: string; theorem: string } {
  const [statement, remarks, proof] = PARTS.map((part) => written(document, part, MARKDOWN));
  const theorem = [...statement, ...remarks].join('\n\n');
  return { markdown: [theorem, ...proof].join('\n\n'), theorem };
}
