// A problem file run once more, so that its ending can be evaluated after each round of its loop.
import { Evaluator } from '../../../language/evaluate/evaluate.js';
import { Indexed, Scope } from '../../../language/evaluate/scope.js';
import { Extreme, Several, type Value } from '../../../language/evaluate/values.js';
import { Scalar } from '../../../language/model/scalar.js';
import { Vector } from '../../../language/model/vector.js';
import { Num } from '../../../language/numbers/number.js';
import type { Expression, Statement } from '../../../language/syntax/syntax.js';
import type { Trace } from './roles.js';

type For = Extract<Statement, { kind: 'for' }>;
type Names = ReadonlyMap<string, Value | Indexed>;

function copied(names: Names): Names {
  const copy = (family: Indexed): Indexed => Object.assign(new Indexed(), { entries: new Map(family.entries) });
  return new Map(Array.from(names, ([name, value]) => [name, value instanceof Indexed ? copy(value) : value]));
}

/** The user's functions see this one scope, so it is put back in place. */
class Rewindable extends Scope {
  save(): Names {
    return copied(this.names);
  }

  restore(saved: Names): void {
    this.names.clear();
    for (const [name, value] of copied(saved)) this.names.set(name, value);
  }
}

function namesIn(part: Expression): string[] {
  if (part.kind === 'binary') return [...namesIn(part.left), ...namesIn(part.right)];
  return part.kind === 'name' ? [part.name] : [];
}

/** If so, a name that the loop carries starts at index 0, as in the theorem that `explain` prints. */
const startsAtNumber = ({
  loop: {
    parts: [first],
  },
}: For): boolean => (first.kind === 'unary' ? first.operand : first).kind === 'number';

const counterOf = ({ loop: { parts } }: For): string | undefined => {
  const names = parts.length > 1 ? namesIn(parts[parts.length - 1]) : [];
  return names.includes('N') ? 'N' : names[0];
};

/** A loop that only assumes things is not the method's. */
function steps(statement: Statement): boolean {
  if (statement.kind === 'for') return statement.body.some(steps);
  if (statement.kind === 'if') return [...statement.yes, ...statement.no].some(steps);
  if (statement.kind === 'assign') return statement.targets.some((own) => own.kind !== 'name' || own.name !== '_');
  return statement.kind === 'do';
}

/** A name that is far larger than the number of rounds, as in k = M-3:M, does not count them. */
const MOST_PER_ROUND = 10;
const SOLUTIONS = ['minimizer', 'minimiser', 'stationary', 'fixed_point'];

/** The file if its loop had ended early. */
export interface Ending {
  /** The objective is the least of these. */
  readonly terms: readonly Scalar[];
  /** The plain names that the rounds change. */
  readonly vectors: readonly [string, Vector][];
}

export class Replay extends Evaluator {
  private readonly top = new Rewindable();
  private main?: For;
  private ending: readonly Statement[] = [];
  /** The names before the first round, and after each. */
  private readonly rounds: Names[] = [];
  private readonly solutions = new Map<Expression, Value>();
  private readonly found: Value[] = [];
  /** Set once the run has reached its ending. */
  private taken?: Map<Expression, Value[]>;
  private isOver = false;
  private measured?: Value;

  /** Runs the file, and gives the name that counts its iterations, with its value. Nothing if there is no loop. */
  begin(statements: readonly Statement[]): { counter?: string; last: number } | undefined {
    const loops = statements.filter((own): own is For => own.kind === 'for' && steps(own));
    this.main = loops.findLast((own) => counterOf(own) === 'N') ?? loops.at(-1);
    const at = this.main ? statements.indexOf(this.main) : -1;
    this.ending = statements.slice(at + 1);
    if (this.main) {
      this.block(statements.slice(0, at), this.top);
      this.rounds.push(this.top.save());
      this.block([this.main], this.top);
    }
    this.taken = new Map();
    this.block(this.ending, this.top);
    this.isOver = true;
    if (!this.main) return undefined;
    const counter = counterOf(this.main);
    const value = counter && this.rounds[0].get(counter);
    const last = value instanceof Num ? Number(String(value)) : NaN;
    const counts = Number.isInteger(last) && last >= 0 && last <= MOST_PER_ROUND * this.rounds.length;
    return counts ? { counter, last } : { last: this.rounds.length - 1 };
  }

  /** To be read after `begin`, and before any early ending. */
  trace(): Trace {
    const series = Array.from(this.top.save(), ([name, last]): [string, (Value | Indexed)[]] => [
      name,
      last instanceof Indexed ? [last] : [...this.rounds.map((names) => names.get(name) ?? last), last],
    ]);
    return { ending: this.ending, taken: this.taken ?? new Map(), series: new Map(series), solutions: this.found };
  }

  /** Each plain name that the rounds change, with every value that they see, numbered as a theorem numbers it. */
  paths(): [name: string, points: { index: number; vector: Vector }[]][] {
    const { main, rounds } = this;
    if (!main) return [];
    const first = rounds[1]?.get(main.loop.name.name);
    const from = main.loop.parts.length === 2 && first instanceof Num ? Number(String(first)) : NaN;
    const changed = [...rounds[rounds.length - 1]].filter(
      ([name, last]) => last instanceof Vector && last !== rounds[0].get(name),
    );
    return changed.map(([name]) => {
      const offset = !Number.isInteger(from) ? 0 : !rounds[0].has(name) ? from - 1 : startsAtNumber(main) ? 0 : from;
      const points = rounds.flatMap((names, round) => {
        const vector = names.get(name);
        return vector instanceof Vector ? { index: round + offset, vector } : [];
      });
      return [name, points];
    });
  }

  /** With k for the counter, or with no counter after k rounds. It throws as the file would. */
  endingAt(k: number, counter?: string): Ending | undefined {
    const { top, rounds } = this;
    const rewind = (names: Names): void => {
      top.restore(names);
      if (counter) top.bind(counter, Num.of(k));
    };
    rewind(rounds[0]);
    const names = rounds[counter ? this.range((this.main as For).loop, top).length : k];
    if (!names) return undefined;
    rewind(names);
    const vectors = [...names].filter(
      (entry): entry is [string, Vector] =>
        entry[1] instanceof Vector && rounds[0].get(entry[0]) !== rounds.at(-1)?.get(entry[0]),
    );
    this.measured = undefined;
    this.block(this.ending, top);
    const measured = this.measured as Value | undefined;
    return {
      terms: measured instanceof Extreme ? measured.terms : measured instanceof Scalar ? [measured] : [],
      vectors,
    };
  }

  protected override block(statements: readonly Statement[], scope: Scope): Value | undefined {
    const returned = super.block(statements, scope);
    if (statements === this.main?.body) this.rounds.push(this.top.save());
    return returned;
  }

  /** An early ending measures the case that was found, so it assumes nothing more. */
  protected override execute(statement: Statement, scope: Scope): Value | undefined {
    if (!this.isOver || (statement.kind !== 'assume' && statement.kind !== 'maximize'))
      return super.execute(statement, scope);
    if (statement.kind === 'maximize') this.measured = this.value(statement.value, scope);
    return undefined;
  }

  /** A solution that the ending names is the same one for every k. */
  protected override values(expression: Expression, scope: Scope): Value {
    const isSolution =
      expression.kind === 'call' && expression.callee.kind === 'name' && SOLUTIONS.includes(expression.callee.name);
    const value = this.solutions.get(expression) ?? super.values(expression, scope);
    if (isSolution && this.ending.some((own) => own.kind === 'assign' && own.value === expression))
      this.solutions.set(expression, value);
    if (this.isOver) return value;
    if (isSolution) this.found.push(...(value instanceof Several ? value.items.slice(0, 1) : [value]));
    // Two values are enough to tell one point from many.
    const earlier = this.taken?.get(expression) ?? [];
    this.taken?.set(expression, [...earlier.slice(0, 1), value]);
    return value;
  }
}
