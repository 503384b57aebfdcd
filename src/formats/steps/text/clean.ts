// Comments, markup and the furniture of printouts go. Every line keeps its number.
import { invalid } from '../../../errors.js';
import { DIGIT_GAP, ERROR_CELL, ERROR_COLON } from '../../cells.js';
import type { Line } from '../../tree.js';
import { withoutLatex } from './latex.js';
import { plainPrintout } from './printouts.js';

const BLOCK_CLOSERS = new Map([
  ['/*', '*/'],
  ['(*', '*)'],
  ['#=', '=#'],
  ['%{', '%}'],
]);
/** A quoted string, or the start of a comment. A percentage, 3//2 and {…} // Sqrt are not comments. */
const STRING_OR_COMMENT =
  /"[^"\n]*"|\/\*|\(\*|#=(?!=)|%\{(?= *$)|#+|(?<![\d.] ?|\\)%|(?<= )%(?= ?[%A-Za-z])|(?<![\d)])\/\/(?! ?\d+ *(?:[,;\]]|$))(?!(?<=\} *\/\/) *[A-Z]\w* *(?:$|\/\/|;))/gm;
/** Mathematica's ways of showing a list, which leave it as it is. */
const DISPLAYS = /(?<=\}) *\/\/ *(?:N|MatrixForm|TableForm|InputForm)\b/g;
/** A spreadsheet keeps the line break in a heading, between quotes. */
const BROKEN_CELL = /(?<=^|[,;\t])"\p{L}[^"\n,;\t]{0,200}(?:\n[^"\n]{0,200}){1,4}"(?=[,;\t]|$)/gmu;
/** A thin or unbreakable space, or LaTeX's, as in 1 500 or 1.414 21. */
const GROUPING_SPACE =
  /(?:[\u00A0\u2009\u202F]|\\,)(?:(?<=\d(?:.|\\,))(?=\d{3}(?!\d))|(?<=[.,]\d{3}(?:.|\\,))(?=\d\d?(?![\d.,/])))/g;
/** LibreOffice's numbered errors, whose word depends on its language. */
const NUMBERED_ERROR = /(?<=(?:^|[\s,;|&"[(])\p{Lu}\p{Ll}{2,9}) ?:(?=5[0-4]\d(?:$|[\s,;|&"\])]))/gmu;
const STARTS_WITH_ERROR = new RegExp(`^${ERROR_CELL.source}`, 'u');
/** A line of # that is longer than this is a rule, and no narrow column. */
const WIDEST_CELL = 16;

export function clean(text: string): Line[] {
  if (/^%%MatrixMarket/i.test(text))
    throw invalid('this is a MatrixMarket file, which is not read; save the table as CSV or with numpy.save');
  const spaced = text
    .replace(GROUPING_SPACE, DIGIT_GAP)
    .replace(/[\u00A0\u2000-\u200A\u202F\u205F\u3000\uE000\uE001]/g, ' ')
    .replace(NUMBERED_ERROR, ERROR_COLON)
    .replace(DISPLAYS, '');
  const whole = spaced.includes('"')
    ? spaced.replace(BROKEN_CELL, (cell) => cell.replace(/[^\n]/g, '') + cell.replaceAll('\n', ' '))
    : spaced;
  const lines = withoutComments(withLabelsUncommented(whole))
    .split('\n')
    .map((content, at) => ({ text: content, line: at + 1 }));
  const kept = plainPrintout(/[\\$]/.test(whole) ? withoutLatex(lines) : lines);
  const abridged = kept.find(
    ({ text: line }) =>
      /[⋮⋱⋯…]|\.\.\. *[^ ]|^ *\.\.\. *$|\\[cvdl]?dots/.test(line) && !/[A-Za-z]{3} *(?:…|\.\.\.)/.test(line),
  );
  if (abridged) throw invalid(`line ${abridged.line} leaves entries out with "…"; save or print the whole table`);
  return kept;
}

/** Octave saves the names of its variables in comments, and R prints those of a list after a dollar sign. */
function withLabelsUncommented(text: string): string {
  return text.replace(/^\$([\w.]+)$/gm, '$1 =').replace(/^# name: (\w+)\n# type: (.*)$/gm, (_, name, type) => {
    if (!/^(?:global )?(?:float )?(?:matrix|scalar|bool|(?:sq_)?string)$/.test(type))
      throw invalid(
        `Octave saved ${name} as a ${type.slice(0, 40)}, which is not read; save it with -v7, or as a full matrix`,
      );
    return `${name} =\n`;
  });
}

/** The comment just above the first line of numbers, which is where NumPy's savetxt puts the columns' labels. */
export function commentAbove(text: string, line: number): string | undefined {
  return /^[#%] ?(.+)$/.exec(text.split('\n', line - 1)[line - 2] ?? '')?.[1];
}

/** Whether the # at `at` starts a spreadsheet's cell, which must not vanish as a comment: an error, or ### for a wide number. */
function isSpoiltCell(text: string, at: number): boolean {
  const before = text.slice(Math.max(0, at - 200), at).split('\n');
  const after = text.slice(at, at + 200).split('\n');
  const [left, above = ''] = before.reverse();
  const [right, below = ''] = after;
  if (STARTS_WITH_ERROR.test(right)) return true;
  // One word in capitals, where a number should be, is an error in a language that is not known here.
  if (/^#[\p{Lu}\p{Lo}_]+ *(?:$|[\t,;|])/u.test(right))
    return /\d[\t;]$|\d,$/.test(left) || (left === '' && [above, below].every((line) => /^[-\d.]/.test(line)));
  const [, hashes, rest] = /^(#+)(.*)$/s.exec(right) as RegExpExecArray;
  const hasWords = /\p{L}{2}|^\P{N}*\p{L}/u.test(rest);
  if (hashes.length === 1) return /\d *[\t,;|]$/.test(left) && /^[\t,;|]/.test(rest) && !hasWords;
  if (left.trim() !== '' || rest.trim() !== '')
    return /^ *[,;|&]|^\t/.test(rest) || (!hasWords && /\d/.test(left + rest));
  return hashes.length <= WIDEST_CELL && ![above, below].some((line) => /^\s*#.*\p{L}/u.test(line));
}

function withoutComments(text: string): string {
  const parts: string[] = [];
  const pattern = new RegExp(STRING_OR_COMMENT);
  let from = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (match[0].startsWith('"') || (/^#+$/.test(match[0]) && isSpoiltCell(text, match.index))) continue;
    const closer = BLOCK_CLOSERS.get(match[0]);
    const found = text.indexOf(closer ?? '\n', pattern.lastIndex);
    if (closer && found < 0) throw invalid(`a comment opened with ${match[0]} is never closed`);
    const end = found < 0 ? text.length : found + (closer?.length ?? 0);
    parts.push(text.slice(from, match.index), text.slice(match.index, end).replace(/[^\n]+/g, ''));
    from = pattern.lastIndex = end;
  }
  return parts.join('') + text.slice(from);
}
