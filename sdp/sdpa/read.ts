import { SdpError } from '../errors.js';
import {
  type Block,
  type BlockShape,
  checkCount,
  checkLimits,
  checkShapes,
  lengthOf,
  type SdpProblem,
} from '../problem.js';

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;
/** Each block holds a slot for each variable. */
const MOST_SLOTS = 50_000_000;

/** The numbers of one line, and the word that ended them, if any. */
interface Line {
  readonly number: number;
  readonly values: number[];
  readonly rest?: string;
  readonly hasBraces: boolean;
}

const fault = (line: Pick<Line, 'number'>, message: string): SdpError =>
  new SdpError('invalid', `line ${line.number}: ${message}`);

function endsBefore(what: string): never {
  throw new SdpError('invalid', `the file ends before ${what}; is it a whole SDPA sparse file?`);
}

/** A comment mark counts only at the start of a word. Within one, as in 2.5*^-7 or 1.#INF, it is part of a bad number. */
const COMMENT = /(?<=^|[\s,{}()])["*#%].*|(?<=[\d.])(?:"|[*#%](?=\s|$)).*/;

function* linesOf(text: string, warn: (warning: string) => void): Generator<Line, undefined> {
  let number = 0;
  for (const content of text.split(/\r\n?|\n/)) {
    number++;
    const section = /^\s*\*(INTEGER|RANK1)\b/.exec(content)?.[1];
    if (section) warn(`line ${number}: the *${section} section is ignored, so this is the relaxation without it.`);
    if (/[\d.]\s*\*\s*[-+^]*\d/.test(content.replace(/^\s*["*#%].*|\s["#%].*/, '')) && number > 2)
      throw fault(
        { number },
        `${JSON.stringify(content.trim().slice(0, 40))} holds a product; write each number as one decimal, such as 2.5e-7`,
      );
    const words = content.replace(COMMENT, '').match(/=|[^\s,{}()=]+/g);
    if (!words) continue;
    const end = words.findIndex((word) => !NUMBER.test(word));
    const values = (end < 0 ? words : words.slice(0, end)).map((word) => Number(word.replace(/[dD]/, 'e')));
    const line = { number, values, rest: words[end]?.slice(0, 30), hasBraces: content.includes('{') };
    if (!values.every(Number.isFinite)) throw fault(line, 'a number is too large to be finite');
    yield line;
  }
  return undefined;
}

/** One of the two counts. CSDP takes the whole number that starts the line, and skips whatever follows. */
function readCount(lines: Iterator<Line, undefined>, what: string): number {
  const line = lines.next().value ?? endsBefore(what);
  const count = line.values[0] ?? Number(/^\d+(?![\d.]|[eEdD][-+]?\d)/.exec(line.rest ?? '')?.[0]);
  if (Number.isNaN(count)) throw fault(line, `expected ${what}, found ${JSON.stringify(line.rest)}`);
  if (!Number.isInteger(count)) throw fault(line, `${what} must be whole`);
  return count;
}

/** Reads `count` numbers, which may run over several lines and be followed by a label such as `= bLOCKsTRUCT`. */
function readHeader(lines: Iterator<Line, undefined>, count: number, what: string, integers: boolean): number[] {
  const values: number[] = [];
  while (values.length < count) {
    const line = lines.next().value ?? endsBefore(what);
    for (const value of line.values) values.push(value);
    if (values.length < count && line.rest) throw fault(line, `expected ${what}, found ${JSON.stringify(line.rest)}`);
    if (values.length > count)
      throw fault(line, `${what} should be ${count} number${count > 1 ? 's' : ''}, not ${values.length}`);
    if (integers && !line.values.every(Number.isInteger)) throw fault(line, `${what} must be whole`);
  }
  return values;
}

/** Parses SDPA sparse format (`.dat-s`), with its comments, labels, braces and commas. */
export function readSdpa(text: string, warn: (warning: string) => void = () => {}): SdpProblem {
  const lines = linesOf(text, warn);
  const variables = readCount(lines, 'the number of variables');
  checkCount('variables', variables);
  const blockCount = readCount(lines, 'the number of blocks');
  checkCount('blocks', blockCount);
  const shapes = readHeader(lines, blockCount, 'the block sizes', true).map(
    (size): BlockShape => ({ kind: size < 0 ? 'nonnegative' : 'semidefinite', size: Math.abs(size) }),
  );
  checkShapes(variables, shapes);
  checkLimits(variables, shapes);
  if (variables * blockCount > MOST_SLOTS) {
    throw new SdpError(
      'limit',
      `variables times blocks is ${variables * blockCount}, above the limit of ${MOST_SLOTS}`,
    );
  }
  const objective = readHeader(lines, variables, 'the objective', false);

  const cells = shapes.map((): Cells[] => []);
  const body = [...lines];
  const isDense =
    body.reduce((sum, { values }) => sum + values.length, 0) ===
    (variables + 1) * shapes.reduce((sum, shape) => sum + lengthOf(shape), 0);
  const dense = (): SdpError =>
    new SdpError(
      'invalid',
      "this looks like SDPA's dense format (.dat), with whole matrices; convert it to the sparse one (.dat-s)",
    );
  if (isDense && body.some(({ values, hasBraces }) => hasBraces && values.length % 5 !== 0)) throw dense();
  try {
    for (const entry of entriesOf(body)) addEntry(entry, variables, shapes, cells);
  } catch (error) {
    throw isDense ? dense() : error;
  }
  if (cells.every((matrices) => matrices.length === 0)) endsBefore('the matrix entries');
  return { objective, blocks: shapes.map((shape, b) => toBlock(shape, cells[b])) };
}

/** One matrix of one block, keyed by row·size + column. */
type Cells = Map<number, number>;

/** Five numbers at a time, wherever the lines break. */
function* entriesOf(lines: readonly Line[]): Generator<Line> {
  let open: Line | undefined;
  const miscount = (line: Line, found: string): SdpError =>
    fault(line, `an entry is five numbers (matrix, block, row, column, value), but found ${found}`);
  for (const line of lines) {
    const values = open ? [...open.values, ...line.values] : line.values;
    // A short line before a whole one is a lost number, and not a wrapped entry.
    if (
      open &&
      line.values.length === 5 &&
      !line.values.slice(5 - open.values.length, 9 - open.values.length).every(Number.isInteger)
    )
      throw miscount(open, `${open.values.length} numbers`);
    let at = 0;
    for (; at + 5 <= values.length; at += 5)
      yield { ...(at === 0 && open ? open : line), values: values.slice(at, at + 5) };
    open = at < values.length ? { ...(at === 0 && open ? open : line), values: values.slice(at) } : undefined;
    if (line.rest && (open || line.values.length === 0 || /^[-+]?\.?\d/.test(line.rest)))
      throw miscount(line, JSON.stringify(line.rest));
  }
  if (open) throw miscount(open, `${open.values.length} numbers`);
}

function addEntry(line: Line, variables: number, shapes: readonly BlockShape[], cells: Cells[][]): void {
  const [matrix, block, i, j, value] = line.values;
  const within = (name: string, index: number, least: number, most: number): void => {
    if (!Number.isInteger(index) || index < least || index > most)
      throw fault(line, `${name} ${index} is not one of ${least}…${most}`);
  };
  within('matrix', matrix, 0, variables);
  within('block', block, 1, shapes.length);
  const { kind, size } = shapes[block - 1];
  within('row', i, 1, size);
  within('column', j, 1, size);
  if (kind === 'nonnegative' && i !== j && value === 0) return;
  if (kind === 'nonnegative' && i !== j)
    throw fault(line, `block ${block} is diagonal, so it has no entry (${i}, ${j})`);
  cells[block - 1][matrix] ??= new Map();
  const target = cells[block - 1][matrix];
  const key = (Math.min(i, j) - 1) * size + Math.max(i, j) - 1;
  // Solvers differ on whether a repeat adds or replaces, so neither is assumed.
  if (target.has(key))
    throw fault(line, `entry (${i}, ${j}) of matrix ${matrix}, block ${block} is given twice; list one triangle only`);
  target.set(key, value);
}

function toBlock({ kind, size }: BlockShape, [constant, ...matrices]: (Cells | undefined)[]): Block {
  if (kind !== 'semidefinite') {
    const vector = (cells?: Cells): [number, number][] =>
      Array.from(cells ?? [], ([key, value]) => [key % size, value]);
    return { kind, size, constant: vector(constant), matrices: matrices.map((cells) => cells && vector(cells)) };
  }
  const matrix = (cells?: Cells): { entries: [number, number, number][] } => ({
    entries: Array.from(cells ?? [], ([key, value]) => [Math.floor(key / size), key % size, value]),
  });
  return { kind, size, constant: matrix(constant), matrices: matrices.map((cells) => cells && matrix(cells)) };
}
