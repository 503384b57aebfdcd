import type { Command } from 'commander';
import { failureOf } from '../../errors.js';
import { addJson } from '../input/options.js';
import { forgetInput } from '../input/read.js';
import { EXAMPLE, inFolder, inspect, type Request, readLine } from '../input/request.js';
import { exchanging } from '../output/exchange.js';
import { enterBatch, note, report, reportFailure } from '../output/terminal.js';
import { interruption, isInterrupted, startClock } from '../runtime/stopping.js';

type Run = (words: readonly string[]) => Promise<void>;

export function addBatch(program: Command, run: Run): void {
  const command = program
    .command('batch')
    .description('run many commands in one process: a JSON array of arguments in, a line of JSON out');
  addJson(command)
    .addHelpText('after', `\nExample:\n  echo '${EXAMPLE}' | pepcert batch`)
    .action(() => action(run));
}

/** Only a line feed ends a line: a JSON string may hold other separators as they are. */
async function* linesOf(input: NodeJS.ReadStream): AsyncGenerator<string> {
  let rest = '';
  let decoder: TextDecoder | undefined;
  for await (const chunk of input as AsyncIterable<Buffer>) {
    // Windows PowerShell saves text as UTF-16, after a byte-order mark.
    decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : 'utf-8');
    const lines = decoder.decode(chunk, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    yield* lines;
  }
  yield rest;
}

async function answerRequest(request: Request, run: Run): Promise<void> {
  const wanted = [...request.files].flatMap(([name, text]) => (text === null ? name : []));
  process.exitCode = 0;
  const { answer, messages, files } = await exchanging(request, () =>
    inFolder(request.folder, async () =>
      'words' in request ? run(request.words) : report(true, inspect(request.inspect), () => []),
    ),
  );
  const written = Object.fromEntries(wanted.map((name) => [name, files.get(name)]));
  report(true, { ...answer, messages, files: written, exitCode: process.exitCode }, () => []);
}

async function answerAll(run: Run): Promise<void> {
  for await (const line of linesOf(process.stdin)) {
    if (line.trim() === '') continue;
    startClock();
    forgetInput();
    try {
      const asked = readLine(line);
      await (Array.isArray(asked) ? run(asked) : answerRequest(asked, run));
    } catch (error) {
      reportFailure(failureOf(error), true);
    }
    await new Promise((flushed) => process.stdout.write('', flushed));
    if (isInterrupted()) return;
  }
}

async function action(run: Run): Promise<void> {
  if (process.stdin.isTTY) note(`Type one JSON array of arguments a line, such as ${EXAMPLE}. Ctrl-D ends the batch.`);
  enterBatch();
  // A command that is under way hears the signal too, and gets a moment to answer.
  const stopped = interruption().then(() => new Promise((resolve) => setTimeout(resolve, 500, true)));
  const wasStopped = await Promise.race([answerAll(run), stopped]);
  process.exitCode = wasStopped || isInterrupted() ? 1 : 0;
}
