// Which part of a file holds the steps. The other parts are named in notes, and named numbers become settings.
import { option } from '../../controls.js';
import { invalid, listed, PepcertError, quote } from '../../errors.js';
import { isLabel, valueOfCell } from '../cells.js';
import { type Fields, isCell, isList, type Tree } from '../tree.js';
import { isTabular } from './grids.js';
import { lettersOf, likeliest, matching, namesSteps, roleOf } from './labels.js';
import type { Clues, NamedValue } from './reading.js';
import { isCount } from './settings.js';

interface Candidate {
  readonly path: readonly string[];
  readonly tree: Tree;
  /** The named values beside it and above it. */
  readonly settings: readonly NamedValue[];
}

const fullName = ({ path }: Candidate): string => path.filter(Boolean).join('.');
const lastName = ({ path }: Candidate): string => path.at(-1) ?? '';
const isNumber = (tree: Tree): boolean => isCell(tree) && typeof valueOfCell(tree) === 'number';
const holdsNumbers = ({ tree }: Candidate): boolean =>
  isCell(tree) ||
  !('rows' in tree) ||
  tree.rows.some(({ cells }) => cells.some((cell) => cell !== '' && !isLabel(cell)));

/** The records of a list that each hold steps of their own, by their names or else by their places. */
function namedRecords(tree: Tree): Fields | undefined {
  const records = isList(tree) && !tree.notes?.length ? tree.items : [];
  const holdsList = (item: Tree): boolean => item instanceof Map && [...item.values()].some((value) => !isCell(value));
  if (records.length === 0 || !records.every(holdsList)) return undefined;
  const names = (records as Fields[]).map((record) =>
    ['name', 'label', 'method', 'N'].map((key) => record.get(key)).find(isCell),
  );
  const areDistinct = !names.includes(undefined) && new Set(names).size === names.length;
  return new Map(records.map((record, at) => [areDistinct ? String(names[at]) : String(at + 1), record]));
}

function* candidates(
  tree: Tree,
  path: readonly string[],
  outer: readonly NamedValue[],
  name?: string,
): Generator<Candidate> {
  const fields = tree instanceof Map ? tree : namedRecords(tree);
  const isWanted = name !== undefined && fields?.has(name) && !isCell(fields.get(name));
  if (!fields || (tree instanceof Map && isTabular(tree) && !isWanted)) {
    yield { path, tree, settings: outer };
    return;
  }
  const own = [...fields].flatMap(([key, value]) => (isCell(value) ? { name: key, value } : []));
  for (const [key, value] of fields) {
    if (!isCell(value) || isNumber(value))
      yield* candidates(value, [...path, key], [...outer, ...own.filter((other) => other.name !== key)], name);
  }
}

export function choose(root: Tree, name: string | undefined): { tree: Tree; findings: Clues } {
  const all = [...candidates(root, [], [], name)].filter(holdsNumbers);
  const lists = all.filter(({ tree }) => !isCell(tree));
  // A lone number is a step only if its name says so, or if there is nothing else.
  const pool =
    lists.length > 0
      ? lists
      : all.filter(
          (single) =>
            (all.length === 1 && !/^\d\d/.test(single.tree as string)) ||
            (namesSteps(lastName(single)) && !isCount({ name: lastName(single), value: single.tree as string })),
        );
  const [chosen, wanted] = name === undefined ? [likeliestOf(pool)] : named(name, all, pool);

  const others = all.filter((other) => other !== chosen && !isCell(other.tree));
  const nameless = others.find((other) => fullName(other) === '');
  if (nameless?.tree instanceof PepcertError) throw nameless.tree;
  if (nameless && name === undefined)
    throw invalid(
      `there are numbers with no name beside ${quote(fullName(chosen))}; remove them, or give ${option('name', fullName(chosen))}`,
    );
  const rival = chosen.settings.find(
    (setting) =>
      namesSteps(setting.name) &&
      /\d/.test(setting.value) &&
      !isCount(setting) &&
      (isCell(chosen.tree) || !namesSteps(lastName(chosen))) &&
      (fullName(chosen) !== '' || roleOf(setting.name) === 'usual'),
  );
  if (rival && name === undefined)
    throw invalid(
      `both ${quote(`${rival.name} = ${rival.value}`)} and the other numbers could be steps; remove one, or choose with ${option('name')}`,
    );

  const beside = others.length > 0 ? `, and not from ${listed(others.map((other) => quote(fullName(other))))}` : '';
  const notes =
    fullName(chosen) && (others.length > 0 || !namesSteps(lastName(chosen)))
      ? [`The steps were taken from ${quote(fullName(chosen))}${beside}.`]
      : [];
  // Among several lists, an N may belong to another.
  const isShared = others.some(
    (other) => other.path.length === chosen.path.length && roleOf(lastName(other)) !== 'other',
  );
  const settings = chosen.settings.map((setting) =>
    isShared && setting.name === 'N' ? { ...setting, name: 'N ' } : setting,
  );
  return { tree: chosen.tree, findings: { notes, flags: [], settings, wanted } };
}

function likeliestOf(pool: readonly Candidate[]): Candidate {
  if (pool.length === 0) throw invalid('no steps: the file holds no list of numbers');
  const isOther = ({ path }: Candidate): boolean =>
    path.some((key) => roleOf(key) === 'other' && lettersOf(key) !== 'method');
  const possible = pool.filter((candidate) => !isOther(candidate));
  const nameless = possible.filter((candidate) => fullName(candidate) === '');
  const best =
    possible.length === 1
      ? possible
      : [...new Set([...nameless, ...likeliest(possible, lastName)])].filter(
          (candidate) => fullName(candidate) !== '' || possible.length === nameless.length,
        );
  if (best.length === 1) return best[0];
  const names = (best.length > 0 ? best : pool).map((candidate) => quote(fullName(candidate)));
  if (best.length === 0)
    throw invalid(`no steps: the file holds only ${listed(names)}; to take steps from there, use ${option('name')}`);
  const subject = names.length === 2 ? `both ${names.join(' and ')}` : `each of ${listed(names)}`;
  throw invalid(`${subject} could hold the steps; choose one with ${option('name')}`);
}

/** The part that `name` picks, and what is left of the name for a column or a row inside it. */
function named(name: string, all: readonly Candidate[], pool: readonly Candidate[]): [Candidate, string?] {
  const spans = ({ path }: Candidate): string[] =>
    path.flatMap((_, from) => path.slice(from).map((_key, k) => path.slice(from, from + k + 1).join('.')));
  const whole = matching(name, all, (candidate) => [fullName(candidate)]);
  const found = whole.length > 0 ? whole : matching(name, all, spans);
  if (found.length === 1) return [found[0]];
  if (found.length > 1)
    return [likeliestOf(found.some(({ tree }) => !isCell(tree)) ? found.filter(({ tree }) => !isCell(tree)) : found)];
  const outer = all.find((candidate) => fullName(candidate) !== '' && name.startsWith(`${fullName(candidate)}.`));
  if (outer) return [outer, name.slice(fullName(outer).length + 1)];
  if (pool.length === 1 && !(isList(pool[0].tree) && fullName(pool[0]) && pool[0].tree.items.every(isCell)))
    return [pool[0], name];
  throw invalid(
    `nothing in the file is named ${quote(name)}; it has ${listed(pool.map((candidate) => quote(fullName(candidate)))) || 'no names'}`,
  );
}
