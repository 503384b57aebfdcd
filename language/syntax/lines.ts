// The lines of a problem file, and which parts of them are comments.
import type { Place } from '../errors.js';
import { codeOf } from './look-alikes.js';

export const LINE_END = /\r\n?|[\n\u0085\u2028\u2029]/g;

export const linesOf = (source: string): string[] => source.replace(/^\uFEFF/, '').split(LINE_END);

export interface Line {
  readonly text: string;
  /** The text, with a space for each character of a comment. */
  readonly code: string;
  readonly comments: readonly (readonly [from: number, to: number])[];
  /** The `#=` whose comment runs on past the end of this line. */
  readonly open?: Place;
}

/** How the depth of nested comments moves along a text: in all, and at its lowest. */
function nesting(text: string): { change: number; lowest: number } {
  let [change, lowest] = [0, 0];
  for (const [mark] of text.matchAll(/#=|=#/g)) {
    change += mark === '#=' ? 1 : -1;
    lowest = Math.min(lowest, change);
  }
  return { change, lowest };
}

/** `#` runs to the end of its line, and `#= … =#` nests. A `#=` that is never closed is a plain `#`. */
export function withComments(lines: readonly string[]): Line[] {
  const lowestFrom: number[] = Array(lines.length + 1).fill(0);
  for (let at = lines.length - 1; at >= 0; at--) {
    const { change, lowest } = nesting(lines[at]);
    lowestFrom[at] = Math.min(lowest, change + lowestFrom[at + 1]);
  }
  const openers: Place[] = [];
  return lines.map((text, at) => {
    const comments: [number, number][] = openers.length > 0 ? [[0, text.length]] : [];
    for (let k = 0; k < text.length; k++) {
      const isOutside = openers.length === 0;
      if (isOutside && text[k] === '#') {
        comments.push([k, text.length]);
        if (text[k + 1] !== '=') break;
      }
      if (text.startsWith('#=', k)) {
        openers.push({ line: at + 1, column: k + 1, length: 2 });
        k++;
      } else if (!isOutside && text.startsWith('=#', k)) {
        openers.pop();
        if (openers.length === 0) comments[comments.length - 1][1] = k + 2;
        k++;
      }
    }
    if (openers[0]?.line === at + 1 && openers.length + lowestFrom[at + 1] > 0) openers.length = 0;
    let code = '';
    for (const [from, to] of comments) code += text.slice(code.length, from) + ' '.repeat(to - from);
    return { text, code: code + text.slice(code.length), comments, open: openers[0] };
  });
}

/**
 * Whether a line would be whole without what follows its %, and that does not look like a remainder. One that does is of
 * a loop's counter, as in k % d, or by a whole number, as in N % 2.
 */
function hasPercentComment(code: string, counters: readonly string[]): boolean {
  const [, left, right] = /^([^%]*)%(.*)$/s.exec(code) ?? [];
  if (left === undefined || left.split(/[([]/).length > left.split(/[)\]]/).length) return false;
  const operand = left.split(/[=<>]/).at(-1) as string;
  const isCounted = operand.split(/[^\p{L}\w]+/u).some((name) => counters.includes(name));
  const isByWhole = /^\s*\d+\s*(?:$|[-+=!<>?])/.test(right) && /\p{L}/u.test(operand);
  return /[/.]/.test(operand) || !(isCounted || isByWhole);
}

/** Notes on comments that a reader could take to end somewhere else, and on what only looks like one. */
export function commentNotes(source: string): string[] {
  const ends = source.match(LINE_END) ?? [];
  const lines = withComments(linesOf(source));
  const notes: string[] = [];
  const counters = lines.flatMap(({ code }) => code.match(/(?<=\bfor +)[\p{L}\w]+/gu) ?? []);
  for (const [at, { text, code, comments, open }] of lines.entries()) {
    const [from = 0, to] = comments.at(-1) ?? [];
    const began = lines[at - 1]?.open?.line;
    const last = to === text.length && !open && !(began && from === 0) ? text.slice(from) : '';
    if (/^#=(?!=)/.test(last) && nesting(last).change > 0)
      notes.push(`Line ${at + 1}: this #= is never closed, so its comment ends with the line.`);
    if (hasPercentComment(code, counters))
      notes.push(
        `Line ${at + 1}: % takes a remainder, and a comment starts with #. If a remainder is meant, write (a % b).`,
      );
    // Two rules such as #==== and # ====# look like comments of one line each.
    const isClosedByRule = began && open?.line !== began && code.trim() === '' && /^\s*#/.test(text);
    if (isClosedByRule && lines.slice(began, at).some((line) => /^\s*[^\s#]/.test(line.text)))
      notes.push(`Lines ${began} to ${at + 1} are one comment, from #= to =#, so nothing between them runs.`);
    if (/[^\r\n]/.test(ends[at] ?? '') && comments.length > 0 && lines[at + 1].code.trim() !== '')
      notes.push(
        `Line ${at + 1} ends with ${codeOf(ends[at])}, which an editor may not show; what follows is not part of its comment.`,
      );
  }
  return notes;
}
