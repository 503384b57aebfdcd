import { problemOf } from '../../problem/parse.js';
import { fields, list, object, refuse, text } from '../../shared/fields.js';
import { identityOf, MOST_HISTORY, MOST_START, potentialOf, texts, whole, windowOf } from '../loop/parse.js';
import type { Argument, ClaimProof, Fact, Shown } from './proof.js';

export const isClaimProof = (json: unknown): boolean => (json as { version?: unknown } | null)?.version === 4;

/** Cases inside one another. */
export const MOST_SPLITS = 12;

const IDENTITY = ['facts', 'multipliers', 'matrices'];

const factsOf = (value: unknown, place: string): Fact[] =>
  list(value ?? [], `${place}facts`, (entry, at) => texts(entry, at, 'holds', 'because'));

const shownOf = (given: Record<string, unknown>, place: string): Shown => ({
  facts: factsOf(given.facts, `${place}.`),
  ...identityOf(given, place),
});

const textsByName = (value: unknown, place: string): Record<string, string> =>
  Object.fromEntries(
    Object.entries(object(value, place)).map(([name, entry]) => [name, text(entry, `${place}.${name}`)]),
  );

/** `others` are the fields that the object has beside those of its argument. */
function argumentOf(value: unknown, place: string, depth: number, ...others: string[]): Argument {
  if (depth > MOST_SPLITS) refuse(place, `within at most ${MOST_SPLITS} cases`);
  const [within, what] = place ? [`${place}.`, place] : ['', 'the proof'];
  const given = object(value, what);
  const facts = factsOf(given.facts, within);
  if (given.cases !== undefined) {
    fields(given, what, ...others, 'facts', 'cases');
    const cases = list(given.cases, `${within}cases`, (entry, at) => ({
      when: text(object(entry, at).when, `${at}.when`),
      ...argumentOf(entry, at, depth + 1, 'when'),
    }));
    return { facts, cases };
  }
  const inductive =
    given.window === undefined
      ? []
      : ['window', 'names', 'invariants', 'anchors', 'tail', 'potential', 'start', 'step', 'early'];
  fields(given, what, ...others, 'facts', ...inductive, 'end');
  const ending = fields(given.end, `${within}end`, 'weight', 'offset', ...IDENTITY);
  const [weight, offset] = ['weight', 'offset'].map((name) => text(ending[name], `${within}end.${name}`));
  const end = { weight, offset, ...shownOf(ending, `${within}end`) };
  if (given.window === undefined) return { facts, end };
  const start = fields(given.start, `${within}start`, 'at', 'level', ...IDENTITY);
  const step = fields(given.step, `${within}step`, 'rho', ...IDENTITY);
  const names = fields(given.names, `${within}names`, 'counter', 'numbers');
  return {
    facts,
    window: windowOf(given.window),
    names: {
      counter: text(names.counter, `${within}names.counter`),
      numbers: textsByName(names.numbers ?? {}, `${within}names.numbers`),
    },
    invariants: list(given.invariants ?? [], `${within}invariants`, text),
    anchors: list(given.anchors ?? [], `${within}anchors`, (entry, at) => whole(entry, at, 1, 1e9)),
    tail: whole(given.tail ?? 0, `${within}tail`, 0, MOST_HISTORY),
    potential: potentialOf(given.potential),
    start: {
      at: whole(start.at, `${within}start.at`, 0, MOST_START),
      level: start.level === '0' ? start.level : refuse(`${within}start.level`, '"0"'),
      ...shownOf(start, `${within}start`),
    },
    step: { rho: text(step.rho, `${within}step.rho`), ...shownOf(step, `${within}step`) },
    end,
    early: list(given.early ?? [], `${within}early`, (entry, at) => argumentOf(entry, at, depth + 1)),
  };
}

export function parseClaimProof(json: unknown): ClaimProof {
  const given = object(json, 'the proof');
  return {
    format: given.format === 'pepcert-proof' ? given.format : refuse('format', '"pepcert-proof"'),
    version: 4,
    problem: problemOf(given.problem),
    forAll: list(given.forAll, 'forAll', text),
    bound: text(given.bound, 'bound'),
    ...(given.from !== undefined && { from: whole(given.from, 'from', 0, 1e9) }),
    ...(given.rounded !== undefined && { rounded: list(given.rounded, 'rounded', () => refuse('rounded', 'empty')) }),
    kind: given.kind === 'potential' ? given.kind : refuse('kind', '"potential"; a later pepcert may know others'),
    point: textsByName(given.point, 'point'),
    ...argumentOf(given, '', 0, 'format', 'version', 'problem', 'forAll', 'bound', 'from', 'rounded', 'kind', 'point'),
  };
}
