import type { Command } from 'commander';
import { option } from '../../controls.js';
import type { plotWorstCase } from '../../plot/worst-case.js';
import { problemWorstCaseText } from '../../report/problem.js';
import { worstCaseText } from '../../report/worst-case.js';
import { addMethodOptions, type MethodFlags } from '../input/method-input.js';
import {
  addExamples,
  addJson,
  addProblemOptions,
  addReadOptions,
  addTimeLimit,
  addTrace,
  type ProblemFlags,
} from '../input/options.js';
import { addSet } from '../input/problem-input.js';
import { startRun } from '../input/subject.js';
import { checkOutputs, checkPlotName, savePlot } from '../output/files.js';
import { note, report } from '../output/terminal.js';
import { interruptibly, solveOrSalvage, startClock } from '../runtime/stopping.js';

interface Flags extends MethodFlags, ProblemFlags {
  readonly plot?: string;
  readonly label?: string;
}

export function addWorstCase(program: Command): void {
  const command = program.command('worst-case').description('find a function on which a method does worst');
  addSet(addProblemOptions(addMethodOptions(command, true)))
    .optionsGroup('The result:')
    .option('--plot <file.svg>', 'draw the function and its iterates')
    .option('--label <text>', "the method's name on the plot");
  addReadOptions(addJson(addTrace(addTimeLimit(command)))).action(action);
  addExamples(command, 'worst-case --method ogm -N 5 --plot ogm.svg', 'worst-case my-steps.csv --json');
}

async function draw(path: string, result: Parameters<typeof plotWorstCase>[0], label: string): Promise<boolean> {
  const { plotWorstCase: plot } = await import('../../plot/worst-case.js');
  const svg = interruptibly(() => plot(result, { label }));
  if (svg) savePlot(path, svg);
  else note(`The work was stopped, so ${path} was not written.`);
  return svg !== undefined;
}

async function action(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  startClock(flags.timeLimit);
  checkPlotName(flags.plot, flags.label === undefined ? undefined : option('label'));
  checkOutputs([flags.plot], [file]);
  // Loaded here so that the other commands start without ml-matrix.
  const { ProblemWorstRun } = await import('../../analysis/problem/worst-case.js');
  const { TableWorstRun } = await import('../../analysis/table/worst-case.js');
  const { run, input, echo, label } = startRun(command, file, {
    apply: ['plot', 'label'],
    purpose: 'bound',
    problem: (evaluated) => new ProblemWorstRun(evaluated),
    method: (method, options) => new TableWorstRun(method, options),
  });
  solveOrSalvage(run);
  const result = run.result();
  const isProblem = 'objective' in result;
  // The text of a problem file's result holds its notes.
  if (flags.json || !isProblem) result.notes.forEach(note);
  const isDrawn = !flags.plot || (result.value !== undefined && (await draw(flags.plot, result, flags.label ?? label)));
  const lines = (): string[] => {
    const { summary, vectors, remarks } = isProblem
      ? problemWorstCaseText(echo, result)
      : worstCaseText(result, [echo]);
    return [...summary, ...vectors, ...remarks];
  };
  report(flags.json, { input, ...result }, lines, result.status === 'optimal' && isDrawn);
}
