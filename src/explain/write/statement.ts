// The statement of a theorem in words: its steps, the conventions that they need, its premises and its claim.
import {
  binary,
  builtIn,
  compared,
  type Formula,
  indexed,
  minus,
  name,
  namesIn,
  nodesOf,
  number,
  ONE,
  sum,
  wholeOf,
} from '../formula.js';
import { type Assignment, allSteps, listed, type Sentence, type Step, say, type Theorem } from '../theorem.js';
import { CLASSES, described } from '../words.js';
import type { Paragraphs, Row } from './document.js';
import { rangeOf } from './typeset.js';

/** What one step says. An equation or a hypothesis has a `row`, and an object has `words`. */
type Clause =
  | { readonly verb: string; readonly row: Row; readonly words?: never }
  | { readonly verb: string; readonly words: Sentence; readonly row?: never };

/** One sentence describes at most this many objects. */
const MOST_DESCRIBED = 2;

const equation = (left: Formula, right: Sentence, mark = '='): Clause => ({ verb: 'Let', row: { left, mark, right } });
const be = (own: Formula, words: Sentence): Clause => ({ verb: 'Let', words: say`${own} be ${words}` });

const headOf = ({ name: of, parameters: given }: Step & { type: 'function' }): Formula => ({ kind: 'call', of, given });

/** A list of objects is told item by item. */
function defined({ targets, value, replaces }: Assignment): Clause[] {
  const left: Formula = targets.length === 1 ? targets[0] : { kind: 'tuple', items: targets };
  if (targets.length === 0) return [be(value, say`taken`)];
  if (replaces || targets.length > 1) return [equation(left, [value], replaces ? '←' : '=')];
  const words = described(value);
  if (words) return [be(left, words)];
  if (value.kind === 'list' && value.items.length > 0 && value.items.every(described))
    return value.items.map((item, at) => be(indexed(left, number(at + 1)), described(item) as Sentence));
  const [range, other] = value.kind === 'each' && !value.filter ? value.ranges : [];
  if (value.kind !== 'each' || other || range?.parts.length !== 2 || wholeOf(range.parts[0]) !== 1)
    return [equation(left, [value])];
  const [entry, item] = [indexed(left, range.counter), described(value.item)];
  return [
    item ? be(entry, say`${item}, for ${rangeOf(range)}`) : equation(entry, say`${value.item} for ${rangeOf(range)}`),
  ];
}

/** Nothing, if the step takes a display of its own. */
function clausesOf(step: Step): Clause[] | undefined {
  const [only, other] = 'steps' in step ? step.steps : [];
  if (step.type === 'definition') return defined(step);
  if (step.type === 'objective') return step.name ? [equation(step.name, [step.value])] : [];
  if (step.type === 'hypothesis')
    return step.role === 'vacuous' ? [] : [{ verb: 'Suppose that', row: { right: [step.claim] } }];
  if (step.type === 'function' && only?.type === 'result' && only.value) return [equation(headOf(step), [only.value])];
  if (step.type !== 'loop' || only?.type !== 'hypothesis' || other) return undefined;
  return only.role === 'vacuous'
    ? []
    : [{ verb: 'Suppose that', row: { right: say`${only.claim} for ${rangeOf(step.range)}` } }];
}

function rowsOf(steps: readonly Step[], depth: number): Row[] {
  const block = (right: Sentence, body: readonly Step[]): Row[] => {
    const rows = rowsOf(body, depth + 1);
    return [{ right, end: ':', depth }, ...(rows.length > 0 ? rows : [{ right: say`do nothing`, depth: depth + 1 }])];
  };
  return steps.flatMap((step): Row[] => {
    const clauses = clausesOf(step);
    if (clauses)
      return clauses.map(({ verb, row, words }) =>
        row && verb === 'Let' ? { ...row, depth } : { right: say`${verb.toLowerCase()} ${words ?? row.right}`, depth },
      );
    if (step.type === 'loop') return block(say`for ${rangeOf(step.range)}`, step.steps);
    if (step.type === 'function') return block(say`let ${headOf(step)} be given by`, step.steps);
    if (step.type === 'branch')
      return [...block(say`if ${step.test}`, step.yes), ...(step.no.length > 0 ? block(say`otherwise`, step.no) : [])];
    if (step.type === 'call') return [{ right: say`take the steps ${step.call}`, depth }];
    const value = step.type === 'result' && step.value;
    return [
      { right: value ? say`${depth > 0 ? 'stop, with the result' : 'the result is'} ${value}` : say`stop`, depth },
    ];
  });
}

/** Clauses of one kind that follow one another go into one sentence, or into one display if they are long. */
function writeSteps(steps: readonly Step[], out: Paragraphs): void {
  const pending: Clause[] = [];
  const kindOf = ({ verb, row }: Clause): string => `${verb} ${row && out.isBrief(row)}`;
  const flush = (): void => {
    const clauses = pending.splice(0);
    const rows = clauses.flatMap(({ row }) => row ?? []);
    if (rows.length > 0) out[out.isBrief(rows[0]) ? 'inline' : 'display']([clauses[0].verb], rows);
    else if (clauses.length > 0)
      out.add([...clauses.flatMap(({ words = [] }, at) => say`${at > 0 ? ', and let' : 'Let'} ${words}`), '.']);
  };
  for (const step of steps) {
    const clauses = clausesOf(step);
    for (const clause of clauses ?? []) {
      if (
        pending.length > 0 &&
        (kindOf(clause) !== kindOf(pending[0]) || (clause.words && pending.length === MOST_DESCRIBED))
      )
        flush();
      pending.push(clause);
    }
    const rows = clauses ? [] : rowsOf('steps' in step ? step.steps : [step], 0);
    if (rows.length === 0) continue;
    flush();
    if (step.type === 'loop')
      out.display(say`For ${rangeOf(step.range)}${rows.every(({ left }) => left) ? ', let' : ':'}`, rows);
    else out.display(step.type === 'function' ? say`Let ${headOf(step)} be given by these steps:` : say`Next:`, rows);
  }
  flush();
}

/** The signs that are not common knowledge, each explained if the statement has it. */
function conventionsOf({ steps }: Theorem): Sentence[] {
  const [nodes, all] = [nodesOf(steps), allSteps(steps)];
  const calls = nodes.flatMap((node) => (node.kind === 'builtin' && node.given ? node : []));
  const has = (...names: string[]): boolean => calls.some((call) => names.includes(call.name));
  const [C, D, F, d, f, s, x, y] = [...'CDFdfsxy'].map(name);
  const isSetValued = ({ name: own, given = {}, sort }: (typeof calls)[number]): boolean =>
    sort === 'operator' &&
    ['monotone', 'comonotone', 'operator_class'].includes(own) &&
    !['lipschitz', 'cocoercive', 'single_valued'].some((key) => given[key]);
  const isUnnamed = (step: Step): boolean => step.type !== 'definition' || defined(step).every(({ row }) => row);
  const chosenWithin = nodesOf(all.filter((step) => isUnnamed(step) && !('steps' in step || 'yes' in step))).some(
    described,
  );
  const isImplicit = (call: (typeof calls)[number]): boolean =>
    (call.name in CLASSES && call.sort === 'operator') ||
    ['smooth', 'lojasiewicz', 'restricted_secant', 'function_class'].includes(call.name);
  const proxes = calls.filter((call) => ['prox', 'project'].includes(call.name));
  const conventions: [boolean, Sentence][] = [
    [calls.some(({ sort }) => sort === 'set'), say`A set also stands for its indicator function.`],
    [has('subgrad'), say`Each time it occurs, ${builtIn('subgrad', { f, x })} is any one subgradient there.`],
    [calls.some(isSetValued), say`Each value of an operator is any one of its elements there.`],
    [
      proxes.some(({ sort }) => sort !== 'set') && calls.some(isImplicit),
      say`The point ${builtIn('prox', { F, gamma: ONE, y })} is any ${x} for which ${sum([y, minus(x)])} is an element, or a subgradient, of ${F} at ${x}.`,
    ],
    [
      proxes.some(({ sort }) => sort === 'set'),
      say`The point ${builtIn('project', { C, y }, 'set')} is the projection of ${y} onto ${C}.`,
    ],
    [
      has('linear_minimizer'),
      say`The point ${builtIn('linear_minimizer', { C, d })} is any minimiser of ${sum([{ kind: 'call', of: C, given: [x] }, builtIn('dot', { u: d, v: x })])}.`,
    ],
    [
      has('line_search'),
      say`The pair ${builtIn('line_search', { f, y, directions: D })} is a minimiser of ${f} over ${y} plus the span of ${D}, and a subgradient there that is orthogonal to ${D}.`,
    ],
    [
      has('noise'),
      say`A noise of level ${s} is a random vector whose mean is zero given all that is chosen before it, and whose squared norm has an expectation of at most ${binary(s, '^', number(2))}. Each value and inner product, in the hypotheses and the proof too, stands for its expectation, which is taken to be finite. A min or a max is of those expectations.`,
    ],
    [chosenWithin, say`What is described within a formula is chosen anew each time.`],
    [
      calls.length < nodes.filter((node) => node.kind === 'builtin' && !['pi', 'π', 'Inf'].includes(node.name)).length,
      say`An upright name with no arguments is that function of the problem language.`,
    ],
    [
      all.some((step) => step.type === 'definition' && step.replaces),
      say`An arrow gives a name a new value, and a counter keeps its last one. From here on, each name has its last value.`,
    ],
    [
      all.some((step) => step.type === 'definition' && step.replaces) && all.some(({ type }) => type === 'function'),
      say`A function reads a name as it is when the function is applied, or when a class takes it as its rule. The names that it sets are its own, but for the entries of a sequence that exists already.`,
    ],
  ];
  return conventions.flatMap(([isNeeded, sentence]) => (isNeeded ? [sentence] : []));
}

export function writeStatement(theorem: Theorem, out: Paragraphs): void {
  const { steps, premises, domain, objective, bound, comments } = theorem;
  // A free N comes last, as in a paper. The other symbols must be there before the steps use them.
  const symbols = theorem.symbols.filter((symbol) => symbol.name !== 'N');
  const isOfN = (condition: Formula): boolean => symbols.length < theorem.symbols.length && namesIn(condition).has('N');
  const [early, [range, ...late]] = [domain.filter((condition) => !isOfN(condition)), domain.filter(isOfN)];
  const such = (conditions: readonly Formula[]): Sentence => (conditions[0] ? say` with ${listed(conditions)}` : []);
  if (symbols.length > 0) out.add(say`Take any ${listed(symbols)}${such(early)}.`);
  writeSteps(steps, out);
  out.add(...conventionsOf(theorem), ...premises);
  const isRandom = nodesOf(steps).some((node) => node.kind === 'builtin' && node.name === 'noise');
  out.display(
    say`Then, ${isRandom ? 'in expectation, ' : ''}in every dimension${range ? say` and for every ${range}${such(late)}` : ''},`,
    [{ right: [compared(isRandom ? builtIn('E', { objective }) : objective, '<=', bound)] }],
  );
  out.add(...comments);
}
