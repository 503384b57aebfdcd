// What `bound` and `worst-case` are about: a problem file, or a method.
import type { Command } from 'commander';
import { ProblemRun } from '../../analysis/problem/run.js';
import type { WatchOptions } from '../../analysis/shared/watch.js';
import type { ProblemOptions } from '../../analysis/table/statement.js';
import type { Method } from '../../methods/method.js';
import { displayName } from '../output/paths.js';
import { checkHeap } from '../runtime/memory.js';
import { beforeAnyResult, watchOptions } from '../runtime/stopping.js';
import { inputText, type MethodFlags, methodOf } from './method-input.js';
import { type ProblemFlags, problemOptionsOf } from './options.js';
import { inFile, isProblemPath, problemOf } from './problem-input.js';

/** The heap that each condition takes, from its exact form to the solver's. */
const HEAP_PER_CONDITION = 6000;

interface Starts<ForProblem, ForMethod> {
  /** The command's own flags that go with a problem file. */
  readonly apply: readonly string[];
  readonly purpose: Parameters<typeof methodOf>[2];
  readonly problem: (run: ProblemRun) => ForProblem;
  readonly method: (method: Method, options: ProblemOptions & WatchOptions) => ForMethod;
}

/** Sets up the run that the arguments ask for. `echo` says in words what `input` says in JSON, and `label` is for a plot. */
export function startRun<ForProblem, ForMethod>(
  command: Command,
  file: string | undefined,
  starts: Starts<ForProblem, ForMethod>,
): { run: ForProblem | ForMethod; input: object; echo: string; label: string } {
  const flags = command.opts<MethodFlags & ProblemFlags>();
  if (isProblemPath(file)) {
    const problem = problemOf(command, file, ['trace', ...starts.apply]);
    const run = inFile(file, () => beforeAnyResult(() => new ProblemRun(problem, watchOptions(flags))));
    checkHeap(HEAP_PER_CONDITION * run.program.conditions.length);
    const source = displayName(file);
    return { run: starts.problem(run), input: { source, kind: 'problem' }, echo: source, label: source };
  }
  const { method, input } = methodOf(file, flags, starts.purpose);
  const run = beforeAnyResult(() => starts.method(method, { ...problemOptionsOf(flags), ...watchOptions(flags) }));
  return { run, input, echo: inputText(input), label: `${input.source}, N = ${input.N}` };
}
