// The problem at any values of the tuned parameters.

import { evaluate } from '../../../language/evaluate/evaluate.js';
import { formsOf, type Program } from '../../../language/model/program.js';
import { RoundingError } from '../../../language/numbers/ball.js';
import { invalid, orRefusal, PepcertError } from '../../errors.js';
import type { ProblemText } from '../../methods/problem.js';
import { PROBE } from '../design/settings.js';
import { BESIDE } from './settings.js';
import { numbersOf, type TunedParameters } from './tuned.js';

const assumedBy = ({ assumptions }: Pick<Program, 'assumptions'>): string[] =>
  assumptions.map(({ kind, line }) => `${kind} ${line}`);

/** The p-th number is beside values that are refused. That is not `meant` if it comes of rounding or of a limit. */
export interface Edge {
  readonly p: number;
  readonly refusal: PepcertError;
  readonly isMeant: boolean;
}

export class ParameterSpace {
  private readonly assumed: readonly string[];

  /** `own` is the program at the file's own values. */
  constructor(
    private readonly file: ProblemText,
    own: Program,
    readonly tuned: TunedParameters,
  ) {
    this.assumed = assumedBy(own);
  }

  fileAt(texts: readonly string[]): ProblemText {
    return { problem: this.file.problem, set: this.tuned.setWith(this.file.set, texts) };
  }

  /** A step out of a set makes the file assume that it stayed inside. That bound would answer another question. */
  asksTheSame(program: Pick<Program, 'assumptions'>, atStart?: Pick<Program, 'assumptions'>): boolean {
    const known = [...this.assumed, ...(atStart ? assumedBy(atStart) : [])];
    return assumedBy(program).every((assumption) => known.includes(assumption));
  }

  programAt(texts: readonly string[]): Program | PepcertError {
    const program = orRefusal(() => this.evaluated(texts));
    return program instanceof PepcertError || this.asksTheSame(program)
      ? program
      : invalid('the problem would have a hidden assumption');
  }

  /** The edges beside these values, those that are not meant first. Each number costs two evaluations. */
  edgesAt(texts: readonly string[], shouldStop: () => boolean): Edge[] {
    const { tuned } = this;
    const numbers = numbersOf(texts);
    const edges = tuned.unitsAt(numbers).flatMap((unit, p) =>
      [1, -1].flatMap((side) => {
        const moved = texts.with(p, tuned.textsOf(numbers.with(p, numbers[p] + side * BESIDE * unit))[p]);
        const refusal = moved[p] === texts[p] || shouldStop() ? undefined : this.programAt(moved);
        return refusal instanceof PepcertError
          ? { p, refusal, isMeant: refusal.code !== 'limit' && !this.isImprecise(moved) }
          : [];
      }),
    );
    return edges.sort((a, b) => Number(a.isMeant) - Number(b.isMeant));
  }

  /** Whether the program is the same at very different values of the p-th number. */
  isIdle(numbers: readonly number[], p: number): boolean {
    const unit = this.tuned.unitsAt(numbers)[p];
    const dataAt = (move: number): string | undefined => {
      const program = this.programAt(numbers.with(p, numbers[p] + move * unit).map(String));
      return program instanceof PepcertError ? undefined : dataOf(program);
    };
    const data = dataAt(0);
    return data !== undefined && [0.1, -0.9, -3, 10].every((move) => dataAt(move) === data);
  }

  admits(numbers: readonly number[]): boolean {
    return !(this.programAt(this.tuned.textsOf(numbers)) instanceof PepcertError);
  }

  /** The program with the p-th number a little to one `side`, and how far that is. Nothing at the end of its range. */
  probe(
    texts: readonly string[],
    p: number,
    side: number,
  ): { program: Program | PepcertError; distance: number } | undefined {
    const numbers = numbersOf(texts);
    const moved = this.tuned.textsOf(numbers.with(p, numbers[p] + side * PROBE * this.tuned.unitsAt(numbers)[p]))[p];
    const distance = numbersOf([moved])[0] - numbers[p];
    return distance === 0 ? undefined : { program: this.programAt(texts.with(p, moved)), distance };
  }

  /** Refuses a parameter that the file accepts at its own value and at none nearby, as it does a count. */
  checkContinuous(checkpoint: () => void): void {
    const { blocks, own, firstTexts } = this.tuned;
    if (this.programAt(firstTexts) instanceof PepcertError) return;
    for (const { name, from, to } of blocks) {
      let refusal: PepcertError | undefined;
      const moves = (p: number, side: number): boolean => {
        checkpoint();
        const { program } = this.probe(firstTexts, p, side) ?? {};
        if (program instanceof PepcertError) refusal ??= program;
        return program !== undefined && !(program instanceof PepcertError);
      };
      if (own.slice(from, to).some((_, k) => moves(from + k, 1) || moves(from + k, -1))) continue;
      throw invalid(
        `${name} cannot be tuned, since the problem refuses the least change to it (${refusal?.message ?? 'its range is too narrow'}); sweep takes whole numbers`,
      );
    }
  }

  private evaluated(texts: readonly string[]): Program {
    const { problem, set } = this.fileAt(texts);
    return evaluate(problem, new Map(Object.entries(set)));
  }

  private isImprecise(texts: readonly string[]): boolean {
    try {
      this.evaluated(texts);
      return false;
    } catch (error) {
      return error instanceof RoundingError;
    }
  }
}

/** Every coefficient of a program. */
function dataOf(program: Program): string {
  const coordinates = program.vectors.map(({ numerators, denominator }) => [...numerators, denominator]);
  return JSON.stringify([coordinates, formsOf(program)], (_, value) =>
    typeof value === 'bigint' ? value.toString(32) : value,
  );
}
