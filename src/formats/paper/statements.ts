// The statements of a problem file, as the sentences and displays of a theorem.
import type { Expression, Index, Name, Statement } from '../../../language/syntax/syntax.js';
import type { For } from '../../models/problem/paper/indexed.js';
import { type Phrase, POWER, SUM, type Typesetter } from './expression.js';
import type { Notation, Row } from './notation.js';

/** What one statement says. An equation has a `row`, and a thing that is only described has a `phrase`. */
interface Clause {
  readonly verb: 'Let' | 'Suppose that';
  readonly row?: Row;
  readonly phrase?: Phrase;
}

type Assignment = Extract<Statement, { kind: 'assign' }>;

export const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items[0];

/** Commas between the rows, and `last` after them. A row that opens a block has its own colon. */
export const punctuated = (rows: readonly Row[], last: string): Row[] =>
  rows.map((row, at) => ({
    ...row,
    right: row.right + (row.right.endsWith(':') ? '' : at < rows.length - 1 ? ',' : last),
  }));

export const sentenceOf = (phrase: Phrase, { words, math }: Notation): string =>
  phrase.map((piece) => (typeof piece === 'string' ? words(piece) : math(piece.math))).join('');

/** One sentence describes at most this many things. */
const MOST_DESCRIBED = 2;

export class Statements {
  private readonly paragraphs: string[] = [];
  private sentences: string[] = [];
  private pending: Clause[] = [];
  /** What is maximised, once it has been met. */
  objective?: string;
  /** The objective, while nothing has followed it. */
  private last?: Extract<Statement, { kind: 'assume' | 'maximize' }>;

  constructor(
    private readonly typesetter: Typesetter,
    /** A parameter that the theorem leaves free. Then no branch is left out. */
    private readonly free?: string,
  ) {}

  /** The last paragraph is what is left after the last display, and may be empty. */
  told(statements: readonly Statement[]): string[] {
    for (const statement of statements) this.tell(statement);
    if (this.last && this.typesetter.told.setting.replaces(this.last)) this.nameObjective();
    this.flush();
    return [...this.paragraphs, this.sentences.join(' ')];
  }

  private display(lead: string, rows: readonly Row[]): void {
    this.paragraphs.push([...this.sentences, lead].join(' '), this.typesetter.notation.display(punctuated(rows, '.')));
    this.sentences = [];
  }

  /** Equations that follow one another go into one sentence, or into one display if any is long. */
  private flush(): void {
    const { math } = this.typesetter.notation;
    const clauses = this.pending.splice(0);
    if (clauses.length === 0) return;
    const [{ verb, phrase }] = clauses;
    const rows = clauses.flatMap(({ row }) => row ?? []);
    const formulas = rows.map(({ left = '', right }) => `${left} ${right}`.trim());
    if (phrase)
      this.sentences.push(
        `${verb} ${clauses.map((own) => sentenceOf(own.phrase as Phrase, this.typesetter.notation)).join(', and let ')}.`,
      );
    else if (this.formOf(clauses[0]) === 'inline') this.sentences.push(`${verb} ${listed(formulas.map(math))}.`);
    else this.display(verb, rows);
  }

  private formOf({ row }: Clause): 'words' | 'inline' | 'display' {
    return !row
      ? 'words'
      : this.typesetter.notation.isBrief(`${row.left ?? ''} ${row.right}`.trim())
        ? 'inline'
        : 'display';
  }

  private say(clause: Clause): void {
    const [first] = this.pending;
    const isFull = clause.phrase && this.pending.length === MOST_DESCRIBED;
    if (isFull || clause.verb !== first?.verb || this.formOf(clause) !== this.formOf(first)) this.flush();
    this.pending.push(clause);
  }

  private introduce(): void {
    for (const phrase of this.typesetter.made.splice(0)) this.say({ verb: 'Let', phrase });
  }

  /** A later statement may change what the objective reads, or read what it changes. So it is then taken in its place. */
  private nameObjective(): void {
    const { typesetter, last } = this;
    if (!last) return;
    this.objective = typesetter.notation.sign({ kind: 'name', name: typesetter.told.setting.spelling.objective });
    this.say(this.equation(this.objective, last.value));
    this.last = undefined;
  }

  private tell(statement: Statement): void {
    this.nameObjective();
    const { typesetter } = this;
    const { setting } = typesetter.told;
    const { math } = typesetter.notation;
    const block = (lead: string, rows: readonly Row[]): void => {
      this.introduce();
      this.flush();
      if (rows.length > 0) this.display(lead, rows);
    };
    if (statement.kind === 'if' && !this.free) {
      for (const inner of [...statement.yes, ...statement.no]) if (setting.ran(inner)) this.tell(inner);
    } else if (statement.kind === 'for') {
      const [range, rows] = [typesetter.range(statement.loop), this.rowsOf(statement.body, 0)];
      const isPlain = rows.every(({ left }) => left);
      block(`For ${math(range)}${isPlain ? ', let' : ':'}`, rows);
      for (const phrase of this.kept(statement)) this.say({ verb: 'Let', phrase });
    } else if (statement.kind === 'function' && statement.body[0]?.kind !== 'return') {
      block(`Let ${math(this.headOf(statement))} be given by these steps:`, this.rowsOf(statement.body, 0));
    } else if (statement.kind === 'if' || statement.kind === 'do') {
      block('Next:', this.rowsOf([statement], 0));
    } else {
      const clauses = this.clausesOf(statement);
      this.introduce();
      for (const clause of clauses) this.say(clause);
    }
  }

  /** What must be said after a loop whose counter is read later. */
  private kept(statement: For): Phrase[] {
    const { typesetter } = this;
    const kept = typesetter.told.setting.keeps(statement);
    const value = kept?.last ? [', ', { math: typesetter.at(kept.last, SUM) }] : [];
    return kept ? [[{ math: typesetter.name(statement.loop.name.name) }, ' keep its last value', ...value]] : [];
  }

  private headOf({ name, parameters }: Extract<Statement, { kind: 'function' }>): string {
    const { typesetter } = this;
    return `${typesetter.name(name.name)}(${parameters.map((own) => typesetter.name(own.name)).join(', ')})`;
  }

  private rowsOf(statements: readonly Statement[], depth: number): Row[] {
    const { typesetter } = this;
    const { amid } = typesetter.notation;
    const block = (head: string, body: readonly Statement[]): Row[] => {
      const rows = this.rowsOf(body, depth + 1);
      return [
        { right: `${head}:`, depth },
        ...(rows.length > 0 ? rows : [{ right: amid('do nothing'), depth: depth + 1 }]),
      ];
    };
    return statements.flatMap((statement): Row[] => {
      if (statement.kind === 'for')
        return [
          ...block(amid('for ') + typesetter.range(statement.loop), statement.body),
          ...this.kept(statement).map((phrase) => ({ right: typesetter.inFormula(['let ', ...phrase]), depth })),
        ];
      if (statement.kind === 'if')
        return [
          ...block(amid('if ') + typesetter.at(statement.test), statement.yes),
          ...(statement.no.length > 0 ? block(amid('otherwise'), statement.no) : []),
        ];
      if (statement.kind === 'function' && statement.body[0]?.kind !== 'return')
        return block(amid('let ') + this.headOf(statement) + amid(' be given by'), statement.body);
      if (statement.kind === 'return')
        return [
          {
            right: statement.value
              ? amid(depth > 0 ? 'stop, with the result ' : 'the result is ') + typesetter.at(statement.value)
              : amid('stop'),
            depth,
          },
        ];
      if (statement.kind === 'do') return [{ right: amid('take the steps ') + typesetter.at(statement.call), depth }];
      if (statement.kind === 'maximize') {
        this.objective = amid('the measure');
        return [{ right: amid('the measure is ') + typesetter.at(statement.value), depth }];
      }
      return this.clausesOf(statement).map(({ verb, row, phrase }) => {
        if (phrase) return { right: typesetter.inFormula(['let ', ...phrase]), depth };
        const { left, right } = row as Row;
        return verb === 'Let' ? { left, right, depth } : { right: amid('suppose that ') + right, depth };
      });
    });
  }

  private clausesOf(statement: Statement): Clause[] {
    const { typesetter } = this;
    const { setting } = typesetter.told;
    switch (statement.kind) {
      case 'param': {
        const { name, value } = statement;
        return name.name === this.free
          ? []
          : [this.equation(typesetter.at(name), setting.givenFor(name.name) ?? value)];
      }
      case 'assign':
        return this.assigned(statement);
      case 'assume':
        return this.assumed(statement.value);
      case 'function': {
        const [only] = statement.body;
        return only.kind === 'return' && only.value ? [this.equation(this.headOf(statement), only.value)] : [];
      }
      case 'maximize':
        this.objective = typesetter.at(statement.value);
        this.last = statement;
    }
    return [];
  }

  private equation(left: string, value: Expression, relation = '='): Clause {
    return { verb: 'Let', row: { left, right: `${relation} ${this.typesetter.at(value, SUM)}` } };
  }

  private assumed(claim: Expression): Clause[] {
    const { typesetter } = this;
    const { setting } = typesetter.told;
    if (claim.kind === 'binary' && claim.mark === '&&')
      return [...this.assumed(claim.left), ...this.assumed(claim.right)];
    // Every point is in the domain of a function that is finite everywhere.
    if (claim.kind === 'comparison' && claim.marks.join() === 'in' && setting.is(claim.sides[1], 'everywhere'))
      return [];
    const matrix = claim.kind === 'call' && setting.builtInOf(claim)?.name === 'psd' && claim.positional[0];
    const right = matrix ? `${typesetter.at(matrix)} ${typesetter.notation.symbol('⪰')} 0` : typesetter.at(claim);
    return [{ verb: 'Suppose that', row: { right } }];
  }

  private assigned(statement: Assignment): Clause[] {
    const { typesetter } = this;
    const { targets, value } = statement;
    const text = (target: Name | Index): string =>
      target.kind === 'name' && target.name === '_' ? typesetter.notation.symbol('·') : typesetter.at(target);
    const whole = targets.length > 1 ? `(${targets.map(text).join(', ')})` : text(targets[0]);
    if (typesetter.told.setting.replaces(statement))
      return [this.equation(whole, value, typesetter.notation.symbol('←').trim())];
    if (targets.length > 1 && value.kind !== 'tuple') return [this.equation(whole, value)];
    const values = value.kind === 'tuple' ? value.items : [value];
    if (values.length !== targets.length) return [this.equation(whole, value)];
    return targets.flatMap((target, at) => this.defined(target, values[at]));
  }

  /** A list of things that need words is told item by item. */
  private defined(target: Name | Index, value: Expression): Clause[] {
    const { typesetter } = this;
    const { amid } = typesetter.notation;
    const left =
      target.kind === 'name' && target.name === '_' ? typesetter.notation.symbol('·') : typesetter.at(target);
    const be = (math: string, phrase: Phrase): Clause => ({ verb: 'Let', phrase: [{ math }, ' be ', ...phrase] });
    const phrase = this.described(value);
    if (phrase) return [be(left, phrase)];
    if (target.kind === 'name' && target.name === '_') return [be(typesetter.at(value), ['taken'])];
    if (value.kind === 'list' && value.items.every((item) => this.described(item)))
      return value.items.map((item, at) =>
        be(typesetter.indexed(target, [`${at + 1}`]), this.described(item) as Phrase),
      );
    const [loop, ...others] = value.kind === 'each' && !value.filter ? value.loops : [];
    const [first] = loop?.parts.length === 2 && others.length === 0 ? loop.parts : [];
    if (value.kind !== 'each' || first?.kind !== 'number' || first.text !== '1') return [this.equation(left, value)];
    const [item, range] = [typesetter.indexed(target, [typesetter.at(loop.name)]), typesetter.range(loop)];
    const own = this.described(value.item);
    if (own) return [be(item, [...own, ', for ', { math: range }])];
    return [{ verb: 'Let', row: { left: item, right: `= ${typesetter.at(value.item, SUM)}${amid(' for ')}${range}` } }];
  }

  private described(value: Expression): Phrase | undefined {
    const { typesetter } = this;
    const { setting } = typesetter.told;
    const call = value.kind === 'call' ? setting.builtInOf(value) : undefined;
    const at = (key: string, least = SUM): { math: string } => ({
      math: typesetter.at(call?.given[key] as Expression, least),
    });
    switch (call?.name) {
      case 'point':
        return ['any point'];
      case 'unknown':
        return ['any number'];
      case 'minimizer':
        return ['a minimiser of ', at('F')];
      case 'fixed_point':
        return ['a fixed point of ', at('T')];
      case 'stationary':
        return [setting.is(call.given.F as Expression, 'function') ? 'a stationary point of ' : 'a zero of ', at('F')];
      case 'partition':
        return ['the projections onto ', at('d', POWER), ' orthogonal blocks that make up the space'];
      case 'mixing':
        return [
          ...[
            'a symmetric matrix of order ',
            at('agents'),
            ' whose rows sum to 1, and whose other eigenvalues lie in ',
          ],
          { math: `[${at('low').math}, ${at('high').math}]` },
        ];
    }
    return typesetter.described(value);
  }
}
