// The proof of a theorem in words: the inequalities, each defined once, and the identities that add them up.
import { builtIn, compared, type Formula, name, nodesOf, ONE, sum, wholeOf, ZERO } from '../formula.js';
import {
  type Case,
  type ClassRules,
  type Condition,
  type Equation,
  fingerprint,
  type Identity,
  listed,
  type Preamble,
  type Sentence,
  say,
  sumOf,
  type Term,
} from '../theorem.js';
import { equationRow, type Paragraphs, type Row } from './document.js';

const ORIGINS: Record<string, string> = {
  assume: 'the assumptions',
  min: 'the definition of the min',
  search: 'the exact searches',
  partition: 'the orthogonality of the blocks',
  mixing: 'the spectrum and the symmetry of the mixing matrix',
  noise: 'the mean and the variance of the noise',
  class: 'the refined conditions of the classes',
};

const conditionRow = ({ name: left, value, isEquality }: Condition): Row =>
  equationRow({ name: left, value: compared(value, isEquality ? '==' : '>=', ZERO) });

/** Within a sentence if they are few and brief. */
function writeDefinitions(all: readonly Equation[], out: Paragraphs, lead = 'The definitions give'): void {
  const rows = all.filter(({ isStated }) => !isStated).map(equationRow);
  if (rows.length > 2 || !rows.every(out.isBrief)) out.display([lead], rows);
  else if (rows.length > 0) out.inline(say`We have`, rows);
}

function writeRules({ members, generic, indices: [i, j], rules }: ClassRules, out: Paragraphs): void {
  const owner =
    members.length > 1 ? say`With ${generic} any of ${listed(members)}, its class` : say`The class of ${generic}`;
  for (const rule of rules) {
    const lead = rule === rules[0] ? say`${owner} gives` : say`It also gives`;
    const scopes: Record<string, Sentence> = {
      each: say`at each point where it is used`,
      adjoint: say`wherever ${generic} is applied at point ${i}, and its adjoint at point ${j}`,
      minimiser: say`for each ${i} and for ${listed(rule.seconds.map((second) => compared(j, '==', second)))}`,
    };
    if (rule.over === 'matrix')
      out.display(say`${lead} a positive semidefinite matrix, with the entries`, [equationRow(rule)]);
    else out.display(say`${lead}, ${scopes[rule.over] ?? 'at any two points where it is used'},`, [conditionRow(rule)]);
  }
}

/** A sum that goes on from row to row. */
function sumRows(mark: string, groups: readonly (readonly Term[])[], left?: Formula): Row[] {
  const sums = groups.map(sumOf).filter((own) => wholeOf(own) !== 0);
  return (sums.length > 0 ? sums : [ZERO]).map((own, at, all) => {
    const end = at < all.length - 1 ? '' : '.';
    if (at === 0) return { left, mark, right: [own], end };
    const [first, ...rest] = own.kind === 'sum' ? own.items : [own];
    return first.kind === 'minus'
      ? { mark: '−', right: [sum([first.of, ...rest])], end, depth: 1 }
      : { mark: '+', right: [own], end, depth: 1 };
  });
}

/** `lead` ends in "since". The brief ones finish the sentence, and the others are displayed. */
function writeSigns(lead: Sentence, signs: readonly Formula[], out: Paragraphs): void {
  const rows = signs.map((sign): Row => ({ right: [sign] }));
  const [brief, long] = [rows.filter(out.isBrief), rows.filter((row) => !out.isBrief(row))];
  if (long.length > 0)
    out.display(say`${lead}${brief.flatMap(({ right }) => say` ${right},`)}${brief[0] ? ' and' : ''}`, long);
  else if (brief.length > 0) out.inline(lead, brief);
}

function writeIdentity(identity: Identity, out: Paragraphs): void {
  const { pairings, conditions, left, rows, squares, rest, remainder } = identity;
  out.add(...identity.facts);
  writeDefinitions(identity.definitions, out, 'Here');
  if (pairings.length > 0)
    out.display(
      say`With those off the diagonal halved, the weights below form a positive semidefinite matrix too, so`,
      pairings.map((pairing) => conditionRow({ ...pairing, isEquality: false })),
    );
  const origins = [...new Set(conditions.map(({ origin }) => ORIGINS[origin]))];
  if (conditions.length > 0) out.display(say`By ${listed(origins)},`, conditions.map(conditionRow));
  const apart = squares.map((square) => [square]);
  const last = [
    ...(rows.at(-1) ?? []),
    ...(remainder ? [{ weight: ONE, of: remainder.name }] : []),
    { weight: rest, of: ONE },
  ];
  out.display(say`Expanding both sides shows that`, [
    { right: [left], end: '' },
    ...sumRows('=', [...rows.slice(0, -1), last, ...(remainder ? [] : apart)]),
  ]);
  writeSigns(say`No inequality or square has a negative weight, since`, identity.signs, out);
  if (!remainder) return;
  const checked = say`The remainder ${remainder.name} is a sum of squares, as ${{ code: 'pepcert verify' }} checks exactly. They have no short form`;
  if (remainder.digits)
    out.display(
      say`${checked}. Rounded to ${`${remainder.digits}`} digits, and without negligible terms,`,
      sumRows('≈', apart, remainder.name),
    );
  else out.add(say`${checked}, and are left to the proof file.`);
}

function writeCase({ when, facts, induction, end, closing }: Case, out: Paragraphs): void {
  const theorem = when.length > 0 ? 'the theorem in this case' : 'the theorem';
  if (induction) {
    const later = compared(induction.counter, '>=', induction.first);
    out.display(say`For ${later}, take the potential`, induction.potential.map(equationRow));
    if (induction.invariants.length > 0) out.add(say`The induction also shows that ${listed(induction.invariants)}.`);
  }
  for (const { says, equations } of facts) {
    if (equations) out.display(says, equations.map(equationRow));
    else out.add(says);
  }
  if (!induction) {
    writeIdentity(end, out);
    const shown = say`No term on the right of the identity is negative`;
    if (closing.length > 0) writeSigns(say`${shown}. That gives ${theorem}, since`, closing, out);
    else out.add(say`${shown}, so ${when.length > 0 ? 'in this case ' : ''}the theorem holds.`);
    return;
  }
  const { counter, first, last, start, round, shows } = induction;
  const atEnd = compared(counter, '==', last);
  out.end('The start');
  writeIdentity(start, out);
  out.end('One round');
  out.add(say`Take any ${compared(counter, '>=', first)} below ${last}.`);
  writeIdentity(round, out);
  out.end('The end');
  out.add(say`Take ${atEnd}.`);
  writeIdentity(end, out);
  out.end();
  out.display(say`No term on the right of these identities is negative. So ${shows[0]} and ${shows[1]}, and hence`, [
    { right: [shows[2]], end: '' },
  ]);
  if (closing.length > 0) writeSigns(say`at ${atEnd}. That gives ${theorem}, since`, closing, out);
  else out.add(say`at ${atEnd}, which gives ${theorem}.`);
}

/** Those of its items that pass the test. */
function writePreamble(
  { glossary, definitions, classes }: Preamble,
  test: (item: unknown) => boolean,
  out: Paragraphs,
): void {
  for (const { name: own, meaning } of glossary.filter(test)) out.add(say`Let ${own} be ${meaning}.`);
  writeDefinitions(definitions.filter(test), out);
  for (const rules of classes.filter(test)) writeRules(rules, out);
}

export function writeProof(cases: readonly Case[], out: Paragraphs): void {
  const nodes = nodesOf(cases);
  if (nodes.some((node) => node.kind === 'builtin' && node.name === 'subgrad'))
    out.add(
      say`A sign such as ${builtIn('subgrad', { f: name('f'), x: name('x') })} is the one subgradient that was taken there.`,
    );
  const isChoice = (node: Formula): boolean =>
    node.kind === 'builtin'
      ? node.given?.choice !== undefined
      : node.kind === 'call' && !!node.sort && node.given.length > 1;
  if (nodes.some(isChoice))
    out.add(say`Where several were taken at a point, a later one has its number after a semicolon.`);
  const all = cases.map(({ glossary, definitions, classes }) =>
    [...glossary, ...definitions, ...classes].map(fingerprint),
  );
  const isCommon = (item: unknown): boolean => all.every((own) => own.includes(fingerprint(item)));
  writePreamble(cases[0], isCommon, out);
  if (cases.length > 1) out.add(say`The theorem's conditions leave ${`${cases.length}`} cases.`);
  for (const [at, own] of cases.entries()) {
    if (cases.length > 1) out.end(`Case ${at + 1}`);
    if (own.when.length > 0)
      out.add(say`${cases.length > 1 ? 'Suppose' : 'The conditions imply'} that ${listed(own.when)}.`);
    writePreamble(own, (item) => !isCommon(item), out);
    writeCase(own, out);
  }
}
