// The theorem of a proof in symbols, which is version 4: for each case an induction, or the identity of one run.

import { type CheckedCase, type ClaimCheck, namesIn as numbersIn } from '../../../certificates/theorem/claim/check.js';
import type { Region } from '../../../certificates/theorem/claim/region.js';
import type { Setting } from '../../../certificates/theorem/claim/setting.js';
import { directOf } from '../../../certificates/theorem/claim/stages.js';
import { Forms } from '../../../certificates/theorem/loop/forms.js';
import type { Trace } from '../../../certificates/theorem/loop/trace.js';
import { LanguageError } from '../../../language/errors.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import { type Assumption, type Program, premisesIn } from '../../../language/model/program.js';
import type { Num } from '../../../language/numbers/number.js';
import { PepcertError } from '../../errors.js';
import { claimAssumptions } from '../../models/claim/assumptions.js';
import { afresh } from '../../models/claim/reading.js';
import { Prover } from '../../models/claim/signs/prover.js';
import {
  arithmetic,
  compared,
  type Formula,
  indexed,
  minus,
  name,
  nodesOf,
  number,
  plus,
  substituted,
  sum,
  times,
  ZERO,
} from '../formula.js';
import { isSameProgram, type Restated, restate, type Sample } from '../statement/restate.js';
import { type Case, type Sentence, type Statement, say, type Theorem } from '../theorem.js';
import { wholeRun } from './bound.js';
import { identitiesFrom } from './identities.js';
import { weighted } from './multipliers.js';
import { asText, byStage, Potential, type PotentialText } from './potential.js';
import { Rounds } from './rounds.js';
import { Stage } from './stage.js';
import { Sums } from './sums.js';
import { Symbols } from './symbols.js';

/** The statement of an induction is checked at so many N, which are sought among so many. */
const [SAMPLED, SOUGHT] = [3, 32];

const idle = (): void => {};

type Sampled = Sample & { readonly program: Program };
type InductiveCase = CheckedCase & { readonly stages: object };
type Argued = Omit<Case, 'glossary' | 'when'>;

function sampleOf(setting: Setting, region: Region, program: Program): Sampled {
  const values = new Map<string, string | Num>(setting.parametersIn(region));
  if (setting.N !== undefined) values.set('N', `${setting.N}`);
  return { values, exact: region.functions, program };
}

/** Runs in symbols, so that nothing that holds only at some values of them can enter the statement. */
function samplesOf({ setting, argument, goal, stages }: CheckedCase): Sampled[] {
  if (!stages) return [sampleOf(setting, goal.region, goal.program)];
  const at = argument.start.at + (argument.tail ?? 0);
  const [found, first] = [[] as Sampled[], Math.min(Math.max(at, setting.claim.from as number), at + 2)];
  // The run with N = at has no round of the step, so it may lack premises that every longer one has.
  const ofStep = premisesIn(stages.step.forms.world, () => undefined);
  const isWhole = ({ values, program }: Sampled): boolean =>
    Number(values.get('N')) > at || ofStep.every(({ text }) => program.premises.some((own) => own.text === text));
  // Once there is one, only its neighbours are worth their time.
  for (let N = first; N < first + (found.some(isWhole) ? SAMPLED : SOUGHT); N++)
    try {
      const run = afresh(setting.at(N), idle);
      const region = run.region([], (made) => new Prover(made, idle));
      if (!region.signs.isEmpty) found.push(sampleOf(run, region, directOf(run, region).program));
    } catch (error) {
      // This N is outside the case, or its run is beyond the limits.
      if (!(error instanceof LanguageError)) throw error;
    }
  if (found.some(isWhole)) return found;
  throw new PepcertError(
    'limit',
    'this proof is valid, but one of its cases has no short run on which to check the wording of its theorem',
  );
}

function ofRun({ argument, goal }: CheckedCase & { stages?: undefined }, restated: Restated): Argued {
  const [{ world, program }, { facts, end: stored }] = [restated.run, argument];
  if (!isSameProgram(program, goal.program)) throw new Error('the run of this theorem is not the one that was checked');
  const forms = new Forms(world);
  const stage = new Stage(restated, wholeRun(restated, forms.vector.bind(forms)), goal.region, [facts, stored.facts]);
  const { names } = stage;
  const { least, most, closing } = stage.ending(stored, names.sums.scalar(names.scalar(program.objective)), goal.bound);
  const { classes, identities } = identitiesFrom([
    { ...weighted(forms, stored, names, stage), left: sum([most, minus(least)]), facts: stage.relations },
  ]);
  const [{ atSolutions, ...end }] = identities;
  return { definitions: atSolutions, classes, facts: [], end, closing };
}

/** The stages of an induction in the statement's names, and its potential. */
function stagesOf({ argument, stages }: InductiveCase, restated: Restated) {
  const [{ at }, { vocabulary, parameters }] = [argument.start, restated];
  const rounds = new Rounds(restated, stages.file, stages.end.forms.world as Trace, argument.window.state);
  const k = rounds.counter;
  const counters = { start: number(at), step: k, end: plus(name('N'), -(argument.tail ?? 0)) };
  const clocks = byStage((part) => (N: number) => plus(counters[part], N - at));
  const all = byStage((part) => {
    const [run, { region }] = [rounds.runOf(stages[part], clocks[part]), stages.numbers[part]];
    return new Stage(restated, run, region, [argument.facts, argument[part].facts], {
      [argument.names.counter]: counters[part],
    });
  });
  const names = byStage((part) => all[part].names);
  const potential = new Potential(argument.potential, stages, rounds, names, clocks);
  // The potential and the invariants may not speak of the numbers of the coming round.
  const labels = rounds.labelsOf(stages.step.forms.world as Trace, clocks.step, at);
  const before = new Symbols(stages.numbers.step.region, { ...parameters, [argument.names.counter]: k }, labels);
  const written = potential.written(all.step.value, new Sums(vocabulary, before), before);
  return {
    k,
    counters,
    all,
    names,
    potential,
    ...written,
    invariants: argument.invariants.map((text) => before.read(text)),
  };
}

function ofInduction(checked: InductiveCase, restated: Restated): Argued {
  const { argument, stages, goal } = checked;
  const { k, counters, all, names, potential, value, where, invariants } = stagesOf(checked, restated);
  const V = restated.vocabulary.letter('VΦE');
  const kept = (part: 'start' | 'step', N: Formula): Sentence[] => {
    const numbers = numbersIn(stages, part, stages[part].views.length - 1);
    const claims = invariants.map((own) => substituted(own, new Map([[k.name, N]])));
    return [
      ...all[part].relations,
      ...claims.map((own, i) => all[part].invariant(argument.invariants[i], numbers, own)),
    ];
  };
  const [first, now, next, last] = [counters.start, k, plus(k, 1), counters.end].map((N) => indexed(V, N));
  const rho = { value: all.step.value(argument.step.rho), because: argument.step.rho };
  const shrunk = times(all.step.symbols.formula(rho.value), now);
  const objective = names.end.sums.scalar(names.end.scalar(goal.forms.list.formula(goal.objective)));
  const { least, most, closing } = all.end.ending(argument.end, objective, goal.bound);
  const claims = {
    start: { left: minus(first), facts: kept('start', counters.start) },
    step: { left: sum([shrunk, minus(next)]), facts: kept('step', plus(k, 1)) },
    end: { left: sum([last, most, minus(least)]), facts: [...all.end.relations, say`The objective is ${objective}.`] },
  };
  const { start, step, ...rest } = potential.identities((part) => ({
    ...weighted(stages[part].forms, argument[part], names[part], all[part], ...(part === 'step' ? [rho] : [])),
    ...claims[part],
  }));
  const shows = [compared(first, '<=', ZERO), compared(next, '<=', shrunk), compared(least, '<=', most)] as const;
  const equations = [{ name: now, value }, ...where];
  const induction = {
    counter: k,
    first: counters.start,
    last: counters.end,
    potential: equations,
    invariants,
    start,
    round: step,
    shows,
  };
  return { ...rest, facts: [], induction, closing };
}

function restatedAt(
  { proof, cases }: ClaimCheck,
  samples: readonly Sample[],
  assumptions: readonly Assumption[],
): Restated {
  const symbols = [...cases[0].setting.symbols, ...(proof.from === undefined ? [] : ['N'])];
  return restate({
    ...proof.problem,
    samples: [{ values: new Map(symbols.map((own) => [own, proof.point[own]])) }, ...samples],
    domain: [...(proof.from === undefined ? [] : [`N >= ${proof.from}`]), ...proof.forAll],
    bound: proof.bound,
    assumptions,
  });
}

/** That of one of the proof's inductions. `assumptions` are its `claimAssumptions`. */
export function claimPotentialText(
  checked: ClaimCheck,
  own: InductiveCase,
  assumptions: readonly Assumption[],
): PotentialText {
  const restated = restatedAt(checked, samplesOf(own), assumptions);
  const { k, value, where } = stagesOf(own, restated);
  return asText(restated, k, value, where);
}

/** The premises name what the sampled runs have, and a longer run may make more functions. */
function ofLaterRounds({ cases }: ClaimCheck, { premises }: Statement): Sentence[] {
  const makesMore = cases.some(({ stages }) =>
    stages?.step.forms.world.members.some(
      (member) => !(member instanceof Conjugate) && member.line >= stages.file.round.place.line,
    ),
  );
  const isNamed = nodesOf(premises).some(({ kind }) => kind === 'index');
  return makesMore && isNamed ? [say`Suppose the same of what each later round chooses.`] : [];
}

export function theoremOfClaim(checked: ClaimCheck): Theorem {
  const { cases, program } = checked;
  const samples = cases.map(samplesOf);
  const restated = restatedAt(checked, samples.flat(), claimAssumptions(checked));
  const { statement, vocabulary, parameters } = restated;
  return {
    ...statement,
    premises: [...statement.premises, ...ofLaterRounds(checked, statement)],
    comments: [],
    // A remark that only the proof's point brings, such as one on rounding, is not about the theorem.
    notes: program?.notes.filter((note) => samples.flat().some((own) => own.program.notes.includes(note))) ?? [],
    cases: cases.map((own, at): Case => {
      const { setting, argument, stages } = own;
      const here = restated.at(samples[at].at(-1) as Sample);
      const argued = own.stages ? ofInduction(own, here) : ofRun(own, here);
      const later = stages && argument.early.length > 0 ? [`N >= ${argument.start.at + (argument.tail ?? 0)}`] : [];
      const when = [...setting.cases, ...later, ...(setting.N === undefined ? [] : [`N == ${setting.N}`])];
      return {
        ...argued,
        when: when.map((text) => arithmetic(text, parameters)),
        glossary: vocabulary.glossaryOf([statement.premises, argued]),
      };
    }),
    spellings: vocabulary.spellings,
  };
}
