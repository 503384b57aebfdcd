// What the text of one cell can be.
import { invalid, type PepcertError } from '../errors.js';
import { Doubtful, tryEvaluate } from '../methods/scalar.js';

const MISSING = /^(?:|nan|na|n\/a|null|none|missing|nothing|indeterminate|<na>|[-–—.])$/i;
const PLAIN = /^-?\d+(?:\.\d*)?$/;
const DATE = /^\d{1,4}([-/.])\d{1,2}\1\d{1,4}$/;
/** "1 -2" is a difference to Python and two numbers to MATLAB. */
const TWO_NUMBERS = /[\d).] +[+\-−][\d.(]/;
const ACCOUNTING = /^\([\d.]+\)$/;
const OPERATOR = /^(?:[-+−*/^×]|\*\*|\/\/)$/;

/** What stands for a workbook's number that is in a merged cell, or in a hidden row or column. */
export const [MERGED, HIDDEN] = ['#MERGED!', '#HIDDEN!'];
/** What stands for a space that seems to part groups of digits. */
export const DIGIT_GAP = '␣';

/** What stands for the colon of LibreOffice's Err:502, which would make a setting of it. */
export const ERROR_COLON = '∶';
/** A spreadsheet's error in any language, such as #DIV/0!, #¡VALOR!, #NOM ? and #N/D. A few have no mark to tell them by. */
export const ERROR_CELL =
  /#(?:[¡¿]?[\p{Lu}\p{Lo}][\p{Lu}\p{Lo}\p{Lm}\p{M}._/0]{0,30} ?[!?]|\p{Lu}\/\p{Lu}(?!\p{L})|(?:NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA)(?![\p{L}_]))/u;
const ERROR = new RegExp(`^${ERROR_CELL.source}|${ERROR_COLON}`, 'u');

/** Cells that are no number, with what to do about it. */
const SPOILT: readonly [pattern: RegExp, cause: string][] = [
  [DATE, 'looks like a date'],
  [ACCOUNTING, 'could be negative, as accountants write it'],
  [TWO_NUMBERS, 'could be one number or two'],
  [new RegExp(MERGED), 'is a merged cell, so unmerge it and give each step its own'],
  [new RegExp(HIDDEN), 'is in a hidden row or column, so show that or delete it'],
  [ERROR, "is not a number but a spreadsheet's error, so mend its formula"],
  [/^#+$/, 'is how a spreadsheet shows a number that does not fit, so widen the column and copy it again'],
  [/^#/, 'is not a number, so if it is a comment put a space after the #'],
  [new RegExp(DIGIT_GAP), 'has a space among its digits, so take that out or part the numbers with commas'],
  [/^[-−]?\d+ +\d+\/\d+$|[¼-¾⅐-⅞⁄]/, 'is a mixed or typeset fraction, so write it in the form 3/2'],
  [/[⁰¹²³⁴-⁹]/, 'has a superscript, so write a power in the form 1.5e-1 or 2^3'],
];

/** Takes off quotes, a spreadsheet's =, and the marks that Mathematica, Julia and NumPy put on numbers. */
export function tidy(cell: string): string {
  const text = cell.trim();
  if (/^-?[\d.]*(?:e[+-]\d+)?$/.test(text)) return text;
  if (text === '⋅' || text === '·') return '0';
  return text
    .replace(/^=(?=.)/, '')
    .replace(/^(["'])(.*)\1$|^'/, '$2')
    .replace(/^(?:np|numpy)\.(?:float|int)\d+\((.*)\)$/, '$1')
    .replace(/^(?:Fraction\(|Rational[([])(-?\d+), *(\d+)[)\]]$/, '$1/$2')
    .replace(/(?<=[\d.])`{1,2}[\d.]*/g, '')
    .replace(/(?<=[\d.])f(?=-?\d+$)/, 'e')
    .trim();
}

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** A cell's value, which may not be finite, or what is wrong with it. */
export function valueOfCell(cell: string): number | PepcertError {
  const [, cause] = (PLAIN.test(cell) ? undefined : SPOILT.find(([pattern]) => pattern.test(cell))) ?? [];
  return cause ? invalid(cause) : tryEvaluate(cell);
}

/** Words, as opposed to a number or a mistyped one. */
export function isLabel(cell: string): boolean {
  if (isMissing(cell) || !/\p{L}/u.test(cell) || ERROR.test(cell)) return false;
  const value = tryEvaluate(cell);
  if (typeof value === 'number' || value instanceof Doubtful) return false;
  const isSentence = /\p{L}{2}[^\p{L}]{0,20} [^\p{L}]{0,20}\p{L}{2}|^\d+-\p{L}{4}/u.test(cell);
  return isSentence || !/^[-+−(]*\.?\d|^[^\s=:]{0,20}\.\d|^[lIO],\d|^#|^sqr|^\\d?frac/i.test(cell);
}

/** Splits at spaces, but keeps `1 + sqrt(2)` whole. A tab always parts two cells. */
export function splitAtSpaces(text: string): string[] {
  const cells: string[] = [];
  let [isOpen, isParted] = [false, true];
  for (const word of text.match(/"[^"]*"|\S+|\t/g) ?? []) {
    if (word === '\t') {
      [isOpen, isParted] = [false, true];
      continue;
    }
    const isOperator = OPERATOR.test(word);
    if (!isParted && (isOpen || isOperator)) cells[cells.length - 1] += ` ${word}`;
    else cells.push(word);
    [isOpen, isParted] = [isOperator, false];
  }
  return cells;
}
