// What a claim is about, in the file's own symbols. Values at a sample point are no part of it.

import type { CheckedCase, ClaimCheck } from '../../../certificates/theorem/claim/check.js';
import type { Claim } from '../../../certificates/theorem/claim/proof.js';
import { Setting } from '../../../certificates/theorem/claim/setting.js';
import { Meter } from '../../../language/limits.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Member } from '../../../language/model/member.js';
import {
  type Assumption,
  calledIn,
  distinct,
  type Premise,
  type Program,
  premisesIn,
} from '../../../language/model/program.js';
import type { World } from '../../../language/model/world.js';
import type { Statement } from '../../../language/syntax/syntax.js';
import { tokenise } from '../../../language/syntax/tokens.js';
import { claimAssumptions } from '../../models/claim/assumptions.js';
import { type ProblemStatement, problemStatement, restOfStatement, writtenText } from '../problem/statement.js';
import { classText } from './class-text.js';

/** A claim, and the question that it is about. */
export interface ClaimStatement extends Pick<ProblemStatement, 'objective' | 'assumptions' | 'premises'> {
  /** An expression of the problem language that is to bound the objective. */
  readonly claim: string;
  /** The conditions on the symbols, with those that the file itself assumes of them. */
  readonly forAll: readonly string[];
  /** The claim is for every N from this one on. Without it, it is for the file's one run. */
  readonly from?: number;
  /** The parameters that the conditions name. */
  readonly symbols: readonly string[];
  /** The other parameters, if their values are given or are written in numbers alone. */
  readonly parameters: ProblemStatement['parameters'];
  /** The same as text, and each of the rest as the file's formula for it, which follows the symbols. */
  readonly exactParameters: ProblemStatement['exactParameters'];
  /** Each function and operator, with its class as the file writes it. */
  readonly classes: ProblemStatement['classes'];
}

const withoutValues = (premise: Premise): Premise =>
  premise.kind === 'mixing'
    ? { ...premise, text: premise.text.replace(/in \[.*\]/, 'between the limits given there') }
    : premise;

const classOf = ({ description }: Member): string => description.split('(')[0];

const hasClass = (member: Member): boolean => !(member instanceof Conjugate) || member.label !== member.description;

/** The stages of an induction stand for all its runs, and so for rounds that no short run reaches. */
const worldsOf = ({ stages }: CheckedCase): World[] =>
  stages ? [stages.start, stages.step, stages.end].map(({ forms }) => forms.world) : [];

const isAlike = (a: Member, b: Member): boolean => a.line === b.line && classOf(a) === classOf(b);

/** Whether that name means something else in this run, which calls the member only by its line. */
const losesName = (run: readonly Member[], member: Member): boolean =>
  run.some((other) => isAlike(other, member) && other.label.endsWith(` of line ${other.line}`)) &&
  !run.some((other) => isAlike(other, member) && other.label === member.label);

/** A whole run has the better names, so a stage adds only what none of those has. */
function classesOf(programs: readonly Program[], stages: readonly World[]): Member[] {
  const runs = programs.map(({ members, conjugates }) => [...members, ...conjugates]);
  const known = runs.flat().filter((member) => !runs.some((run) => losesName(run, member)));
  const isKnown = (member: Member): boolean => known.some((other) => isAlike(other, member));
  return [...known, ...stages.flatMap(calledIn).filter((member) => !isKnown(member))].filter(hasClass);
}

function premisesOf(programs: readonly Program[], stages: readonly World[]): Premise[] {
  const all = distinct(programs.flatMap(({ premises }) => premises.map(withoutValues)));
  for (const premise of stages.flatMap((world) => premisesIn(world, () => undefined)).map(withoutValues)) {
    const says = ({ kind, line, of, text }: Premise): boolean =>
      text === premise.text || (kind === premise.kind && line === premise.line && `${of}` === `${premise.of}`);
    if (!all.some(says)) all.push(premise);
  }
  return all;
}

const objectiveLines = (cases: readonly CheckedCase[]): number[] =>
  [...new Set(cases.map((one) => (one.stages ? one.stages.objectiveLine : one.goal.program.objectiveLine)))].sort(
    (a, b) => a - b,
  );

/** Where the cases reach different objectives, each is bounded only where it is reached. */
function objectiveOf(program: Program, source: string, lines: readonly number[]): string {
  const texts = lines.map((objectiveLine) => problemStatement({ ...program, objectiveLine }, source).objective);
  if (texts.length === 1) return texts[0];
  return `(whichever is reached of ${texts.map((text, at) => `${text} on line ${lines[at]}`).join(' and ')})`;
}

/** `program` is the file at a point of the domain, and `cases` are those of a proof, which cover all of it. */
export function claimStatement(
  claim: Claim,
  program: Program,
  assumptions: readonly Assumption[],
  cases: readonly CheckedCase[] = [],
): ClaimStatement {
  const { statements, symbols, set, isForEveryN } = new Setting(claim, new Meter());
  const tokens = tokenise(claim.problem.source);
  const sampled = problemStatement(program, claim.problem.source);
  const fixed = statements.flatMap((statement) => {
    const { name, place } = statement.kind === 'param' ? statement.name : { name: '', place: undefined };
    if (!place || symbols.includes(name) || (name === 'N' && isForEveryN)) return [];
    const at = tokens.findIndex(({ line, column }) => line === place.line && column === place.column);
    const own = restOfStatement(tokens, at + 2);
    return { name, formula: !set.has(name) && own.some(({ kind }) => kind === 'name') && writtenText(own) };
  });
  const programs = [program, ...cases.flatMap((one) => (one.stages ? [] : one.goal.program))];
  const stages = cases.flatMap(worldsOf);
  const classes = classesOf(programs, stages).map((member) => ({
    member,
    line: member.line,
    text: `${member.label} ${classOf(member)}`,
  }));
  const premises = premisesOf(programs, stages);
  const lines = cases.length > 0 ? objectiveLines(cases) : [program.objectiveLine];
  return {
    claim: claim.bound,
    forAll: claim.forAll,
    ...(isForEveryN && { from: claim.from }),
    symbols,
    parameters: Object.fromEntries(
      fixed.flatMap(({ name, formula }) => (formula ? [] : [[name, sampled.parameters[name]]])),
    ),
    exactParameters: Object.fromEntries(
      fixed.map(({ name, formula }) => {
        const exact = sampled.exactParameters[name];
        return [name, formula || (exact.includes('≈') && set.get(name)?.replace(/\s+/g, ' ')) || exact];
      }),
    ),
    objective: objectiveOf({ ...program, premises }, claim.problem.source, lines),
    classes: distinct(classes).map(({ member, line }) => ({
      name: member.label,
      class: classText(statements, tokens, classOf(member), line),
      line,
    })),
    assumptions,
    premises,
  };
}

/** The theorem of a valid proof. Its cases may differ in their objectives, classes and premises, so each is looked at. */
export const provedStatement = (checked: ClaimCheck): ClaimStatement =>
  claimStatement(checked.proof, checked.program as Program, claimAssumptions(checked), checked.cases);

/** The lines of each `maximize` after which a name may change. `goesOn` says that of the whole block. */
function notLast(block: readonly Statement[], goesOn = false): number[] {
  return block.flatMap((statement, at) => {
    const isFollowed = goesOn || block.slice(at + 1).some(({ kind }) => kind !== 'assume');
    if (statement.kind === 'if') return [statement.yes, statement.no].flatMap((part) => notLast(part, isFollowed));
    if (statement.kind === 'for' || statement.kind === 'function') return notLast(statement.body, true);
    return statement.kind === 'maximize' && isFollowed ? statement.place.line : [];
  });
}

/** A run notes a name that changes after its objective. That says nothing of other values of N and the symbols. */
export function objectiveNotes({ cases }: ClaimCheck, notes: readonly string[]): string[] {
  const followed = notLast(cases[0].setting.statements);
  return objectiveLines(cases).flatMap((line) => {
    const start = `Line ${line}: the objective takes`;
    const isDue = followed.includes(line) && !notes.some((note) => note.startsWith(start));
    return isDue ? `${start} its names as on this line, whatever they hold at the end of the file.` : [];
  });
}
