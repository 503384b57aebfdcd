import type { Command } from 'commander';
import { ask } from '../../analysis/table/statement.js';
import { aligned } from '../../formats/columns.js';
import { stepText } from '../../formats/steps/write.js';
import { checkMethod, type StepOptions } from '../../methods/method.js';
import { addMethodOptions, inputText, type MethodFlags, methodOf } from '../input/method-input.js';
import { addExamples, addJson, addReadOptions, addStepOptions, type JsonFlag } from '../input/options.js';
import { note, report } from '../output/terminal.js';

export function addSteps(program: Command): void {
  const command = program.command('steps').description("print a method's step table, or show how a file is read");
  addReadOptions(addJson(addStepOptions(addMethodOptions(command)).optionsGroup('The result:'))).action(action);
  addExamples(command, 'steps --method ogm -N 5', 'steps from-a-paper.txt --cumulative --json');
}

function action(file: string | undefined, flags: MethodFlags & StepOptions & JsonFlag): void {
  const { method, input } = methodOf(file, flags, flags.json ? 'table' : 'export');
  const { table, statement, notes } = ask(checkMethod(method).value, {
    sequence: flags.sequence,
    mu: flags.mu,
    L: flags.L,
  });
  const { sequence, iterate: target } = statement;
  for (const text of notes) note(text);
  note(
    `${inputText(input)}. Row i holds h_{i,0} … h_{i,i−1}${sequence === 'primary' ? `; one more gradient step gives ${target}` : ''}.`,
  );
  report(flags.json, table, () => aligned(table.map((row) => row.map(stepText))));
}
