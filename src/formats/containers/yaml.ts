import { invalid, PepcertError, quote } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isLabel } from '../cells.js';
import { checkTextExtent } from '../extent.js';
import type { Tree } from '../tree.js';
import { parseYaml } from '../vendor/yaml.js';

const KEY = String.raw`(?:[\p{L}\d_][^:,;[\]{}\n]{0,80}|"[^"\n]*"|'[^'\n]*'):(?: |$)`;
const OPENING = new RegExp(`^(?:---(?: |$)|%YAML| *- |-$|${KEY})`, 'u');
/** An item of a block list, or a key under a key. A flat file of keys and brackets is read as any script is. */
const BLOCK = new RegExp(String.raw`^ *-(?: |$)|:(?: &\w+)? *\n +${KEY}|^---\n${KEY}`, 'mu');
/** A line that YAML would join to the one before, and that is far more likely a row of a table. */
const BARE_ROW = /^(?:[-+]?[\d.]+(?:[\s,;&]|$)|[\\$|])/m;
/** A tab between two cells, as opposed to one that indents or follows a dash or a key. */
const TABBED_ROW = /[^\s:-] *\t\s*\S/;

/** The tree of a YAML file; undefined if the text is not laid out as one. */
export function yamlTree(whole: string): Tree | undefined {
  if (!/^[ \t]*-(?:--|[ \t]|$)|:[ \t]*(?:&\w+ *)?(?:#.*)?\n/m.test(whole)) return undefined;
  const text = whole
    .replace(/(?:^|(?<![ \t])[ \t]+)#.*$/gm, '')
    .replace(/^.*\t.*$/gm, (line) => (TABBED_ROW.test(line) ? line : line.replaceAll('\t', ' ')))
    .replace(/^\s*\n/gm, '');
  if (!OPENING.test(text.split('\n', 1)[0]) || !BLOCK.test(text) || BARE_ROW.test(text) || /\\\\|\\frac/.test(text))
    return undefined;
  checkTextExtent(whole, true);
  if (new RegExp(`^ *(?:- +){${LIMITS.nesting + 1}}`, 'm').test(text)) throw tooDeep();
  if (/^ *- +[\d.]+(?: +- +[\d.]+)+\s*$/.test(text))
    throw invalid(`${quote(text.trim())} could be a list or a difference; put each item on a line of its own`);
  const parsed = parseYaml(whole);
  if ('fault' in parsed) throw invalid(`this looks like YAML, but cannot be read as plain data: ${parsed.fault}`);
  // YAML joins a line that is indented too far to the value above it, and "1.5 - 2" would then be arithmetic.
  const joined = parsed.scalars.find(
    ({ value, from, to }) => /[^\s|>].*\n\s*\S/.test(whole.slice(from, to)) && /\d/.test(value) && !isLabel(value),
  );
  if (joined)
    throw invalid(
      `the value on line ${whole.slice(0, joined.from).split('\n').length} runs on into the next line, as ${quote(joined.value)}; indent the items of a list alike`,
    );
  const documents = parsed.documents.filter(Boolean).map((document) => treeOf(document, 0));
  return documents.length === 1 ? documents[0] : new Map(documents.map((tree, k) => [`document${k + 1}`, tree]));
}

const tooDeep = (): PepcertError => new PepcertError('limit', `the YAML is nested more than ${LIMITS.nesting} deep`);

function treeOf(value: unknown, depth: number): Tree {
  if (depth > LIMITS.nesting) throw tooDeep();
  if (Array.isArray(value)) return { items: value.map((item) => treeOf(item, depth + 1)) };
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [String(key), treeOf(item, depth + 1)]));
  if (typeof value === 'string') return value === '~' ? '' : value.replace(/^([-+]?)\.(?=inf$|nan$)/i, '$1');
  return value === null ? '' : invalid(`${quote(value)} is not a number`);
}
