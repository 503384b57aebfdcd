// What a file is, when it was given as a proof or a certificate and is neither.
import { isRecord } from './arguments.js';
import { invalid, type PepcertError } from './errors.js';

const SAVE = 'give the file that --proof saves';
const STEPS = 'a step table; for its worst case, use bound';

/** By the first pattern that the text matches. */
const TEXTS: readonly [pattern: RegExp, kind: string][] = [
  [/^[ \t]*maximi[sz]e\b/m, 'a problem file; make its proof with bound, rate or prove'],
  [/^\s*</, `a figure or a web page; ${SAVE}`],
  [/^theorem .*:/m, `Lean, which Lean checks; ${SAVE}`],
  [/^\W*(?:Theorem|Proof)\b(?!\{)|^Valid\b|^Proved\b/m, `a proof or a report as it is printed for people; ${SAVE}`],
  [/\\(?:documentclass|begin\{|section)/, `LaTeX; ${SAVE}`],
  [/^["*].*pepcert: the |= *mDIM/im, 'a program in SDPA format; use solve'],
  [/^(?:\w+ *= *)?[^\p{L}\d\n]*\d[^\p{L}\n]*$/mu, STEPS],
];

export const notAProof = (kind: string): PepcertError =>
  invalid(`this is neither a certificate nor a proof, but ${kind}`);

/** Refuses text that is no JSON object, nor one with a slip in it. */
export function refuseOtherText(text: string): void {
  if (text.trim() === '') throw invalid('the file is empty');
  const startsAsObject = /^(?:\s*(?:\/\/|#|```).*\n|\s*\/\*[^*]*\*\/)*\s*\{\s*(?![\s\d{.-])/.test(text);
  if (startsAsObject || /"format" *: *"pepcert-/.test(text)) return;
  const [, kind = 'text that is no JSON object'] = TEXTS.find(([pattern]) => pattern.test(text.slice(0, 5000))) ?? [];
  throw notAProof(/^\s*\[\s*\{/.test(text) ? `a list of results; ${SAVE}` : kind);
}

/** Refuses the results of other commands, and steps that come with no multipliers. */
export function refuseOtherJson(json: unknown): void {
  if (!isRecord(json) || ['format', 'version', 'lambda', 'tau', 'gamma'].some((field) => field in json)) return;
  const has = (...fields: string[]): boolean => fields.some((field) => json[field] !== undefined);
  const commands = {
    verify: has('rigour'),
    optimize: has('optimum'),
    prove: has('forAll'),
    rate: has('tried'),
    bound: has('input', 'status', 'iterate', 'objective') && has('tight', 'relaxed'),
    explain: has('latex'),
    'another command': has('status', 'error') && !has('steps', 'name'),
  };
  const [command] = Object.entries(commands).find(([, isIts]) => isIts) ?? [];
  const holdsProof = isRecord(json.proof) && 'format' in json.proof;
  if (command) throw notAProof(`the result of ${command}; ${holdsProof ? 'give its field "proof"' : SAVE}`);
  if (has('steps', 'schedule', 'h') && !has('name', 'problem')) throw notAProof(STEPS);
}
