// Finds how the checker can read a claim on one case of its domain: the window, the start, and what the carried numbers obey.

import { endingOf } from '../../../certificates/theorem/claim/anchors.js';
import { brokenInvariant } from '../../../certificates/theorem/claim/check.js';
import { RESERVED, Setting } from '../../../certificates/theorem/claim/setting.js';
import type { ClaimStages, Outline } from '../../../certificates/theorem/claim/stages.js';
import { claimStagesOf, SymbolicNumbers } from '../../../certificates/theorem/claim/stages.js';
import { labelOf } from '../../../certificates/theorem/loop/accesses.js';
import type { LoopFile } from '../../../certificates/theorem/loop/file.js';
import { readLoop } from '../../../certificates/theorem/loop/file.js';
import type { Window } from '../../../certificates/theorem/loop/parts.js';
import { Run } from '../../../certificates/theorem/loop/run.js';
import type { StageName } from '../../../certificates/theorem/loop/stages.js';
import { Trace } from '../../../certificates/theorem/loop/trace.js';
import { ratioOf, UndecidedSign } from '../../../language/algebra/symbolic.js';
import { expandedText } from '../../../language/algebra/text.js';
import { LanguageError } from '../../../language/errors.js';
import { parameterNames } from '../../../language/evaluate/evaluate.js';
import { Meter } from '../../../language/limits.js';
import { Conjugate } from '../../../language/model/conjugate.js';
import type { Sample } from '../../../language/model/member.js';
import { NOT_NEGATIVE, Num, POSITIVE } from '../../../language/numbers/number.js';
import { roundTo, toText } from '../../../language/numbers/rational.js';
import { ExpressionParser } from '../../../language/syntax/parse-expression.js';
import type { Tick } from '../../engine/cone/reduce.js';
import { WindowFinder } from '../potential/window.js';
import { type Growth, growthsOf } from './growth.js';
import { CLAIMS } from './settings.js';
import { Prover } from './signs/prover.js';

export interface LoopReading {
  readonly setting: Setting;
  readonly stages: ClaimStages;
  readonly provers: Readonly<Record<StageName, Prover>>;
  /** The carried numbers that tend to zero, and how fast numbers are shown to grow. */
  readonly falling: readonly string[];
  readonly growths: readonly Growth[];
}

/** The same setting with all of its allowance of work left. */
export const afresh = (setting: Setting, checkpoint: () => void): Setting =>
  new Setting(setting.claim, new Meter(checkpoint), setting.cases, setting.N);

export function readStages(setting: Setting, outline: Outline, tick: Tick): LoopReading {
  const provers = {} as Record<StageName, Prover>;
  const stages = claimStagesOf(setting, outline, {
    onRegion: (region, stage) => {
      provers[stage] = new Prover(region, tick);
    },
  });
  return { setting, stages, provers, falling: [], growths: [] };
}

/** Whether a sign is in doubt that depends on the symbols and N alone, so that cases can settle it. */
export const isOfSymbols = (error: unknown, setting: Setting): error is UndecidedSign =>
  error instanceof UndecidedSign &&
  error.value.indeterminates.every(function isOwn(x): boolean {
    const names = new ExpressionParser(x.name).tokens.map(({ text }) => text);
    return names.every((name) => !/^[\p{L}_]/u.test(name) || [...setting.symbols, 'N', ...RESERVED].includes(name));
  });

export class ClaimReader {
  private readonly file: LoopFile;
  private readonly counter: string;
  private readonly taken: readonly string[];
  private readonly readings = new Map<string, LoopReading>();
  private readonly reader: WindowFinder<LoopReading>;

  constructor(
    private readonly setting: Setting,
    private readonly tick: Tick,
    private readonly checkpoint: () => void,
  ) {
    this.file = readLoop(setting.claim.problem.source, setting.set);
    this.taken = [...parameterNames(setting.statements), ...RESERVED];
    this.counter = unused('k', this.taken);
    this.reader = new WindowFinder(
      this.file,
      this.probe(),
      (window, at) => this.withTail(window, at),
      // A doubt about N alone may be settled by a later start.
      (error) => isOfSymbols(error, setting) && error.value.indeterminates.some(({ name }) => name !== 'N'),
    );
  }

  /** With no history if that can be, and else with one round of it, as a bound that looks back needs. */
  first(): LoopReading {
    try {
      return this.read(0);
    } catch (error) {
      if (!(error instanceof LanguageError) || isOfSymbols(error, this.setting)) throw error;
      return this.read(1);
    }
  }

  read(history: number, delay = 0): LoopReading {
    const key = `${history} ${delay}`;
    if (!this.readings.has(key)) this.readings.set(key, this.reader.read(history, delay));
    return this.readings.get(key) as LoopReading;
  }

  /** The real run, before its first round. */
  private probe(): Run {
    const setting = afresh(this.setting, this.checkpoint);
    const region = setting.region([], (made) => new Prover(made, this.tick));
    const outline = {
      window: { state: [], history: 0, ending: false },
      at: 0,
      tail: CLAIMS.probeTail,
      names: { counter: this.counter, numbers: {} },
      invariants: [],
    };
    return new Run(
      this.file,
      new Trace(setting.meter, region.functions),
      new SymbolicNumbers(setting, region, outline, 'start'),
    );
  }

  /** The same, where a potential may speak of the samples that the ending makes. Nothing if there are none. */
  anchored(history: number): LoopReading | undefined {
    const { stages, falling, growths } = this.read(history);
    const { outline, end } = stages;
    const trace = end.forms.world as Trace;
    const calls = endingOf(trace).map(({ call }) =>
      call && (call.member instanceof Conjugate || call.member.line < this.file.round.place.line)
        ? call.sample
        : undefined,
    );
    const isOld = (sample: Sample): boolean =>
      trace.events.slice(0, trace.opening?.events).some(({ call }) => call?.sample === sample);
    const anchors = calls.flatMap((sample, at) =>
      sample && calls.indexOf(sample) === at && !isOld(sample) ? at + 1 : [],
    );
    return anchors.length > 0
      ? { ...this.keeping({ ...outline, window: { ...outline.window, ending: false }, anchors }), falling, growths }
      : undefined;
  }

  /** A test that compares the counter with N may be settled once the last rounds are set apart. */
  private withTail(window: Window, at: number, tail = 0): LoopReading {
    try {
      return this.withInvariants(window, at, tail);
    } catch (error) {
      const names = error instanceof UndecidedSign ? error.value.indeterminates.map(({ name }) => name) : [];
      if (tail === CLAIMS.mostTail || !names.includes('N') || !names.includes(this.counter)) throw error;
      return this.withTail(window, at, tail + 1);
    }
  }

  /** A carried number is guessed to stay on the side of its first value to which it first moves. */
  private withInvariants(window: Window, at: number, tail: number): LoopReading {
    const cells = window.state.filter(({ shape }) => shape === 'number');
    const names = { counter: this.counter, numbers: {} as Record<string, string> };
    for (const cell of cells)
      names.numbers[labelOf(cell)] = unused(cell.name.replace('#', ''), [
        ...this.taken,
        this.counter,
        ...Object.values(names.numbers),
      ]);
    if (cells.length === 0) return this.keeping({ window, at, tail, names, invariants: [] });
    const probe = this.probe();
    const [first, second] = [1, 2].map((later) => {
      while (probe.next < at + probe.shift + later - window.history) probe.round();
      return cells.map((cell) => probe.get(cell));
    });
    const invariants = cells.flatMap((cell, i) => {
      const [name, value, next] = [names.numbers[labelOf(cell)], first[i], second[i]];
      if (!(value instanceof Num && next instanceof Num)) return [];
      const isRising = next.minus(value).surelyHas(NOT_NEGATIVE);
      const ball = value.isSymbolic
        ? (probe.numbers as SymbolicNumbers).region.indeterminates.ballOf(ratioOf(value))
        : undefined;
      const edge = ball ? toText(roundTo(ball.midpoint, 2, isRising ? 'down' : 'up')) : expandedText(ratioOf(value));
      return isRising
        ? [`${name} >= ${edge}`]
        : [...(value.surelyHas(POSITIVE) ? [`${name} > 0`] : []), `${name} <= ${edge}`];
    });
    let reading = this.keeping({ window, at, tail, names, invariants });
    const { bound, region } = reading.stages.goal;
    const growths = growthsOf(reading.stages);
    const falling = growths.filter(({ isFalling }) => isFalling).map(({ name }) => name);
    // Only a bound that does not name the numbers needs to know how fast they grow.
    const isNamed = region.indeterminates.behind(bound).some(({ name }) => Object.values(names.numbers).includes(name));
    const shown = growths.filter(({ invariant }) => {
      const { outline } = reading.stages;
      if (!isNamed) reading = this.keeping({ ...outline, invariants: [...outline.invariants, invariant] });
      return reading.stages.outline.invariants.includes(invariant);
    });
    return { ...reading, falling, growths: shown };
  }

  /** With those of the invariants that can be shown. */
  private keeping(outline: Outline): LoopReading {
    const reading = readStages(afresh(this.setting, this.checkpoint), outline, this.tick);
    const failed = brokenInvariant(reading.stages, 'start') ?? brokenInvariant(reading.stages, 'step');
    return failed
      ? this.keeping({ ...outline, invariants: outline.invariants.filter((text) => text !== failed) })
      : reading;
  }
}

function unused(name: string, taken: readonly string[]): string {
  let own = name;
  for (let count = 1; taken.includes(own); count++) own = `${name}${count}`;
  return own;
}
