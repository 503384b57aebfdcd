// What a file means on a domain of symbols: as one run, or as the stages of an induction.

import { Ratio } from '../../../language/algebra/ratio.js';
import { ratioOf, Symbolic } from '../../../language/algebra/symbolic.js';
import { fault } from '../../../language/errors.js';
import { Evaluator, parameterNames } from '../../../language/evaluate/evaluate.js';
import { Scope } from '../../../language/evaluate/scope.js';
import type { Value } from '../../../language/evaluate/values.js';
import type { Program } from '../../../language/model/program.js';
import type { Scalar } from '../../../language/model/scalar.js';
import type { Vector } from '../../../language/model/vector.js';
import { World } from '../../../language/model/world.js';
import { Num } from '../../../language/numbers/number.js';
import type { Accesses } from '../loop/accesses.js';
import { labelOf } from '../loop/accesses.js';
import type { LoopFile } from '../loop/file.js';
import { readLoop } from '../loop/file.js';
import { Forms } from '../loop/forms.js';
import type { Numbers } from '../loop/numbers.js';
import { checkRules } from '../loop/rules.js';
import type { Run } from '../loop/run.js';
import type { Frame, Induction, StageName, View } from '../loop/stages.js';
import { inductionOf, StageRun } from '../loop/stages.js';
import { Trace } from '../loop/trace.js';
import type { Anchor } from './anchors.js';
import { anchorsIn, placeAnchors } from './anchors.js';
import type { Fact, Inductive } from './proof.js';
import type { Names, Region } from './region.js';
import { expressionOf, quoted } from './region.js';
import { type OnRegion, RESERVED, type Setting } from './setting.js';

/** What an end is about. */
export interface Goal {
  readonly region: Region;
  readonly forms: Forms;
  readonly objective: Scalar;
  readonly bound: Ratio;
}

class WholeRun extends Evaluator {
  get measured(): Scalar {
    return this.objective?.value as Scalar;
  }
}

export function directOf(setting: Setting, region: Region): Goal & { readonly program: Program } {
  const world = new World(setting.meter, region.functions);
  const run = new WholeRun(world, new Map<string, string | Num>([...setting.set, ...setting.parametersIn(region)]));
  const top = new Scope();
  const program = run.run(setting.statements, top);
  // Two samples may be one for some values of the symbols.
  for (const member of world.members) checkRules(member);
  return { region, program, forms: new Forms(world), objective: run.measured, bound: setting.boundIn(run, world, top) };
}

export type Outline = Frame & Pick<Inductive, 'names' | 'invariants' | 'anchors'>;

/** The numbers of one stage. Its first window is that of N = `k`. */
export class SymbolicNumbers implements Numbers {
  readonly parameters: ReadonlyMap<string, Num>;
  readonly horizon: Num;
  readonly k: Num;
  private readonly fixed: Names;

  /** Adds the stage's names and hypotheses to the region. A step is followed by at least `rounds` rounds. */
  constructor(
    setting: Setting,
    readonly region: Region,
    private readonly outline: Outline,
    stage: StageName,
    rounds = 1,
  ) {
    const { names, at, invariants, tail = 0 } = outline;
    this.parameters = setting.parametersIn(region);
    this.horizon = this.parameters.get('N') as Num;
    this.fixed = region.names;
    const last = this.horizon.minus(Num.of(tail));
    this.k = { start: () => Num.of(at), step: () => region.symbol(names.counter, true), end: () => last }[stage]();
    if (stage !== 'start') region.signs.assume(ratioOf(this.k.minus(Num.of(at))), [0, 1]);
    region.signs.assume(ratioOf(last.minus(this.k).minus(Num.of(stage === 'step' ? rounds : 0))), [0, 1]);
    if (stage === 'start') return;
    region.names = this.namesOf(new Map(Object.keys(names.numbers).map((label) => [label, this.fresh(label)])));
    for (const invariant of invariants) region.assume(invariant);
  }

  /** The names in a window that has these numbers, and is so many rounds later than the first. */
  namesOf(numbers: View['numbers'], later = 0): Names {
    const { counter, numbers: symbols } = this.outline.names;
    const own = new Map(Object.entries(symbols).map(([label, name]) => [name, numbers.get(label) as Num | undefined]));
    own.set(counter, this.k.plus(Num.of(later)));
    return (name) => own.get(name) ?? this.fixed(name);
  }

  counter(value: number): Num {
    return this.k.plus(Num.of(value - this.outline.at));
  }

  varying(value: Value): Ratio | undefined {
    return value instanceof Symbolic ? value.ratio : undefined;
  }

  fresh(label: string): Num {
    return this.region.symbol(this.outline.names.numbers[label]);
  }

  carried(value: Value): Value | undefined {
    return value instanceof Num ? value : undefined;
  }

  isSteady(vector: Vector): boolean {
    const behind = this.region.indeterminates.behind(
      ...vector.unknowns.map((unknown) => ratioOf(vector.weight(unknown))),
    );
    return !behind.some(({ name }) => ownNames(this.outline).includes(name));
  }
}

const ownNames = ({ names }: Outline): string[] => [names.counter, ...Object.values(names.numbers)];

/** Each must be a name that stands for nothing else, or two numbers would be taken for one. */
function checkNames(setting: Setting, outline: Outline): void {
  const labels = outline.window.state.flatMap((cell) => (cell.shape === 'number' ? labelOf(cell) : []));
  const listed = Object.keys(outline.names.numbers);
  if (labels.length !== listed.length || !labels.every((label) => listed.includes(label)))
    throw fault('the names must list just the numbers of the state');
  const taken = new Set([...parameterNames(setting.statements), ...RESERVED]);
  for (const name of ownNames(outline)) {
    const part = expressionOf(name);
    if (part.kind !== 'name' || part.name !== name || taken.has(name))
      throw fault(`${quoted(name)} is not a name of its own`);
    taken.add(name);
  }
}

export interface ClaimStages extends Induction {
  readonly file: LoopFile;
  readonly outline: Outline;
  readonly numbers: Readonly<Record<StageName, SymbolicNumbers>>;
  readonly goal: Goal;
  /** The line of the `maximize` that the real ending reaches. */
  readonly objectiveLine: number;
}

export interface StageFacts {
  /** Those of the case. */
  readonly shared?: readonly Fact[];
  readonly own?: (stage: StageName) => readonly Fact[] | undefined;
  readonly onRegion?: (region: Region, stage: StageName) => ReturnType<OnRegion>;
}

export function claimStagesOf(setting: Setting, outline: Outline, { shared, own, onRegion }: StageFacts): ClaimStages {
  checkNames(setting, outline);
  const file = readLoop(setting.claim.problem.source, setting.set);
  const numbers = {} as Record<StageName, SymbolicNumbers>;
  const stageOf = (
    name: StageName,
    accesses?: Accesses,
    afterOpening?: (run: Run) => void,
  ): StageRun<SymbolicNumbers> => {
    if (!numbers[name]) {
      const region = setting.region(shared, (made) => onRegion?.(made, name));
      numbers[name] = new SymbolicNumbers(setting, region, outline, name);
      for (const fact of own?.(name) ?? []) region.learn(fact);
    }
    const trace = new Trace(setting.meter, numbers[name].region.functions);
    return new StageRun(file, outline, trace, numbers[name], accesses, afterOpening);
  };
  let anchors: Anchor[] = [];
  const ties: Partial<Record<StageName, () => void>> = {};
  const open = (name: StageName, accesses?: Accesses): StageRun<SymbolicNumbers> => {
    // An end with no anchors comes first, and tells what they are.
    if (name === 'step' && outline.anchors?.length)
      stageOf('end', accesses).finish((run) => {
        anchors = anchorsIn(run, outline.anchors ?? []);
      });
    return stageOf(name, accesses, (run) => {
      ties[name] = placeAnchors(run, numbers[name].region, anchors);
    });
  };
  let bound = Ratio.ZERO;
  let objectiveLine = 0;
  const induction = inductionOf(
    file,
    outline.window,
    open,
    ({ run }) => new Forms(run.trace),
    (run) => {
      bound = setting.boundIn(run, run.trace, run.store);
      objectiveLine = run.objectiveLine ?? 0;
      ties.end?.();
    },
  );
  const { forms, objective } = induction.end;
  const goal = { region: numbers.end.region, forms, objective, bound };
  return { ...induction, file, outline, numbers, goal, objectiveLine };
}
