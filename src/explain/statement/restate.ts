// A problem file as the statement of a theorem. The statement is turned back into a file and evaluated, and is given
// only if its program is the one that was checked.
import { ratioOf } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { LanguageError } from '../../../language/errors.js';
import { givenParameters, parameterNames } from '../../../language/evaluate/evaluate.js';
import { isList } from '../../../language/evaluate/values.js';
import { idOf } from '../../../language/model/conditions.js';
import { type Assumption, formsOf, type Program } from '../../../language/model/program.js';
import { Vector } from '../../../language/model/vector.js';
import type { Num } from '../../../language/numbers/number.js';
import { Rational, toText } from '../../../language/numbers/rational.js';
import { Rounder, type Rounding } from '../../../language/numbers/rounder.js';
import { parse } from '../../../language/syntax/parse.js';
import type { Expression, Statement as Line } from '../../../language/syntax/syntax.js';
import { tokenise } from '../../../language/syntax/tokens.js';
import { arithmetic, type Formula, type Name, namesIn, nodesOf } from '../formula.js';
import { problemFileOf } from '../source.js';
import { allSteps, distinct, type Statement, type Step } from '../theorem.js';
import { Vocabulary } from '../vocabulary.js';
import { Labels } from './labels.js';
import { Method } from './method.js';
import { Observations, Observer } from './observer.js';
import { premisesOf } from './premises.js';
import { dependentOn, Scopes } from './scopes.js';
import type { Version } from './versions.js';

/** Values of the symbols, which are the parameters that stay names. With `exact` functions they may be symbolic. */
export interface Sample {
  readonly values: ReadonlyMap<string, string | Num>;
  readonly exact?: Rounder;
}

export interface Problem {
  readonly source: string;
  readonly set: Readonly<Record<string, string>>;
  /** The statement is checked at each, and says only what holds at all. So each case of a theorem needs one. */
  readonly samples?: readonly Sample[];
  /** Comparisons that are supposed of the symbols. */
  readonly domain?: readonly string[];
  /** An expression that is read at the end of the file. */
  readonly bound: string;
  /** The roundings that were checked, if there are no symbols. */
  readonly rounded?: readonly Rounding[];
  /** The hidden assumptions, if they are more than the samples show. */
  readonly assumptions?: readonly Assumption[];
}

/** A statement, with what a proof needs to speak in its names. */
export interface Restated {
  readonly statement: Statement;
  readonly vocabulary: Vocabulary;
  /** The statement as it ran at the last sample, and what it calls the values of that run. */
  readonly run: Observer;
  readonly labels: Labels;
  /** The same, as it ran at another sample. */
  readonly at: (sample: Sample) => Restated;
  /** What the statement calls the symbols, and N. */
  readonly parameters: Readonly<Record<string, Name>>;
  /** The file's statements, without the branches that are never taken. */
  readonly lines: readonly Line[];
  /** What a name of the file stands for after one of those, or one within them, in terms of the counters. */
  readonly meaningAfter: (line: Line, own: string) => Formula;
  /** The comprehension of the file that has this item. */
  readonly listOf: (item: Expression) => Formula;
  /** The file's names that keep several meanings, and the values that have got a new name. */
  readonly mutable: ReadonlySet<string>;
  readonly renamed: readonly Version[];
}

/** The words that are printed for a built-in, or that a proof needs. A name of the user's is kept apart from them. */
const PRINTED =
  'grad subgrad adjoint block dot norm conjugate prox lmo search dom mod mean length floor min max exp log cos sin π';

export function isSameProgram(first: Program, second: Program): boolean {
  const [a, b] = [first, second].map((program) => {
    const { basis, objective, conditions, matrices, members } = program;
    const places = new Map(formsOf(program).map((form, at) => [form, at]));
    const formulas = [objective, ...conditions, ...matrices.flatMap(({ rows }) => rows.flat())];
    const data = [
      [basis, ...[...places.keys()].map((form) => form.mapped?.((own) => expandedText(ratioOf(own))) ?? form)],
      members.map(({ id, kind }) => [id, kind.isSingle, kind.hasRestrictedDomain]),
      conditions.map((condition) => [idOf(condition), condition.isEquality]),
      formulas.map(({ form, vectors, values }) => [places.get(form), vectors, values]),
    ];
    return JSON.stringify(data, (_, value) => (value instanceof Rational ? toText(value) : value));
  });
  return a === b && first.vectors.every((vector, at) => vector.equals(second.vectors[at]));
}

const withoutImplicit = (steps: readonly Step[]): Step[] =>
  steps.flatMap((step): Step[] => {
    if (step.type === 'branch') return [{ ...step, yes: withoutImplicit(step.yes), no: withoutImplicit(step.no) }];
    if (step.type !== 'loop') return step.type === 'hypothesis' && step.role === 'implicit' ? [] : [step];
    const kept = withoutImplicit(step.steps);
    return kept.length > 0 ? [{ ...step, steps: kept }] : [];
  });

/** `hasEntries` are the names to which a proof may give an index. */
function vocabularyOf(steps: readonly Step[], names: Set<string>, run: Observer, hasEntries: boolean): Vocabulary {
  const { program, bindings } = run;
  const values = new Map(bindings.map((binding) => [binding.name, binding.value]));
  const plural = namesIn(
    nodesOf(steps).flatMap((node) => (node.kind === 'index' && node.of.kind === 'name' ? node.of : [])),
  );
  for (const { name: own, value } of bindings) if (isList(value) || value !== values.get(own)) plural.add(own);
  const late = hasEntries ? steps.slice(steps.findLastIndex(({ type }) => type === 'loop') + 1) : [];
  const timed = namesIn(allSteps(late).map((step) => step.type === 'definition' && step.targets));
  const stemOf = (target: Formula): Formula => (target.kind === 'index' ? stemOf(target.of) : target);
  const defined = namesIn(
    allSteps(steps).map((step) => ('targets' in step ? step.targets.map(stemOf) : 'name' in step && step.name)),
  );
  const isSingle = (own: string): boolean => !plural.has(own) && !timed.has(own);
  // Of two names that could be x⋆, a solution has the first claim.
  const solutions = program.members.flatMap(({ samples }) => samples.filter(({ isSolution }) => isSolution));
  const isSolution = (value: unknown): boolean =>
    value instanceof Vector &&
    solutions.some(({ x }) => program.unknowns.resolve(x).equals(program.unknowns.resolve(value)));
  return new Vocabulary(new Set([...[...names].filter((own) => isSolution(values.get(own))), ...names]), {
    isSingle,
    isPoint: (own) => isSingle(own) && values.get(own) instanceof Vector,
    isBound: (own) => !defined.has(own) && !values.has(own),
  });
}

export function restate(problem: Problem): Restated {
  const samples = problem.samples ?? [{ values: new Map<string, string>() }];
  const { source, set, domain = [], bound, rounded, assumptions } = problem;
  const file = parse(source);
  const given = givenParameters(new Map(Object.entries(set)), parameterNames(file));
  const [symbols, seen] = [[...samples[0].values.keys()], new Observations()];
  const observed = (lines: readonly Line[], { values, exact }: Sample, into?: Observations): Observer =>
    new Observer(lines, values, (meter) => exact ?? new Rounder(meter, rounded), into);
  const runs = samples.map((own) => observed(file, { ...own, values: new Map([...given, ...own.values]) }, seen));
  const [original] = runs.slice(-1);
  const hidden = assumptions ?? runs.flatMap(({ program }) => program.assumptions);
  const domainLines = new Set(hidden.flatMap(({ kind, line }) => (kind === 'domain' || kind === 'value' ? line : [])));
  const dependent = dependentOn(symbols, file);
  const isFixed = (part: Expression): boolean => ![...namesIn(part)].some((own) => dependent.has(own));
  const builtIns = [...seen.seen.keys()].filter((part) => seen.is(part, 'builtin'));
  const inValues = [...given.values()].flatMap((text) => tokenise(text).map((token) => token.text));
  /** Without the branches that no value of the symbols takes. */
  const taken = (lines: readonly Line[]): Line[] =>
    lines.flatMap((line) =>
      line.kind === 'if' && isFixed(line.test) ? taken(seen.is(line.test, 'true') ? line.yes : line.no) : line,
    );

  const attempt = (isVerbatim: boolean): Restated | undefined => {
    const lines = isVerbatim ? file : taken(file);
    const scopes = new Scopes(lines, seen, isVerbatim);
    const reserved = new Set([...PRINTED.split(' '), ...inValues, ...(isVerbatim ? [] : namesIn(builtIns))]);
    const method = new Method({ run: original, scopes, isFixed, reserved, domainLines, isVerbatim }, given, symbols);
    const { versions, top } = method;
    method.block(lines, top);
    const claim = method.outside(bound, top);
    const areNamed = [...domainLines].every((line) => method.areDomainsNamed.get(line));
    const kept = versions.withoutUnread(areNamed ? top.steps : withoutImplicit(top.steps), claim);
    const renamed = versions.name(kept, (version) => method.nameFor(version));
    const [steps, names] = [versions.resolved(kept), symbols.map((own) => method.steady(own))];
    const restated = parse(problemFileOf({ symbols: names, steps }));
    const again = samples.map((sample) => {
      const values = [...sample.values].map(([own, value]) => [method.steady(own).name, value] as const);
      return observed(restated, { ...sample, values: new Map(values) });
    });
    if (!again.every(({ program }, at) => isSameProgram(program, runs[at].program))) return undefined;
    const [run] = again.slice(-1);
    const vocabulary = vocabularyOf(steps, namesIn([names, steps]), run, symbols.includes('N'));
    const objective = allSteps(steps).find((step) => step.type === 'objective') as Step & { type: 'objective' };
    const isLast = objective === steps.at(-1) && !allSteps(steps).some((step) => 'replaces' in step && step.replaces);
    const measure = isLast ? undefined : vocabulary.letter('MEΦ');
    for (const step of allSteps(steps)) if (step.type === 'objective') Object.assign(step, { name: measure });
    const labels = again.map((own) => new Labels(own, vocabulary, namesIn(objective.value)));
    const parameters = Object.fromEntries(['N', ...symbols].map((own) => [own, method.steady(own)]));
    const statement = {
      symbols: names,
      domain: domain.map((text) => arithmetic(text, parameters)),
      steps,
      premises: distinct(runs.flatMap(({ program }, at) => premisesOf(program, hidden, labels[at], areNamed))),
      objective: measure ?? objective.value,
      bound: versions.resolved(claim),
    };
    const at = (sample: Sample): Restated => ({
      statement,
      vocabulary,
      run: again[samples.indexOf(sample)],
      labels: labels[samples.indexOf(sample)],
      at,
      parameters,
      lines,
      renamed,
      mutable: scopes.mutable,
      listOf: ({ place }) => versions.resolved(method.lists.get(`${place.line} ${place.column}`) as Formula),
      meaningAfter: (line, own) => versions.resolved(method.meaningsAfter.get(line)?.get(own) ?? method.steady(own)),
    });
    return at(samples[samples.length - 1]);
  };
  const tried = (isVerbatim: boolean): Restated | undefined => {
    try {
      return attempt(isVerbatim);
    } catch (error) {
      if (error instanceof LanguageError) return undefined;
      throw error;
    }
  };
  // Renaming goes by the text, and can be wrong where a loop is empty, say. The file's own steps are then stated.
  const result = tried(false) ?? tried(true);
  if (!result) throw new Error('the statement of this theorem is not the problem that was checked');
  return result;
}
