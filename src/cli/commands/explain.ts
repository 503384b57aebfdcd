import { type Command, Option } from 'commander';
import { explain } from '../../entries/explain.js';
import { invalid } from '../../errors.js';
import { readJson } from '../../formats/read-json.js';
import { addExamples, addJson, formatOption, type JsonFlag } from '../input/options.js';
import { readInput } from '../input/read.js';
import { report } from '../output/terminal.js';

type Flags = JsonFlag & { format?: 'text' | 'latex' | 'markdown'; standalone?: boolean; fragment?: boolean };

export function addExplain(program: Command): void {
  const command = program
    .command('explain')
    .description('print a proof as a paper would')
    .argument('<proof>', 'a proof file, best made with --simple, or - for standard input')
    .addOption(formatOption('how to print it', 'latex', 'markdown'))
    .addOption(new Option('--standalone', 'LaTeX as a whole document, as --format latex gives').conflicts('json'))
    .addOption(
      new Option('--fragment', 'LaTeX of the theorem and the proof alone, to paste').conflicts(['json', 'standalone']),
    );
  addExamples(
    addJson(command).action(action),
    'explain proof.json',
    'explain proof.json --format latex --standalone > proof.tex',
    'explain proof.json --fragment >> paper.tex',
  );
}

function action(path: string, { json, format, standalone, fragment }: Flags): void {
  if (format && format !== 'latex' && (standalone || fragment))
    throw invalid(`--${fragment ? 'fragment' : 'standalone'} is for LaTeX; leave out --format ${format}`);
  const explanation = readInput(path, (bytes) => explain(readJson(bytes)));
  report(json, explanation, () => [explanation[fragment ? 'fragment' : standalone ? 'latex' : (format ?? 'text')]]);
}
