// A reader of an explanation, as plain text, that knows nothing of how it is made. It works on the line, since
// symmetric bilinear forms that agree there agree everywhere.

import { Num } from '../../language/numbers/number.js';
import { toDouble } from '../../language/numbers/rational.js';
import { Rounder } from '../../language/numbers/rounder.js';
import { parse } from '../../language/syntax/parse.js';
import { theoremOf } from '../../src/analysis/explain.js';
import { problemFileOf } from '../../src/explain/source.js';
import { Observer } from '../../src/explain/statement/observer.js';
import { identitiesOf as partsOf } from '../../src/explain/theorem.js';
import { documentOf } from '../../src/explain/write/paper.js';
import { textOf } from '../../src/explain/write/text.js';
import { explain } from '../../src/index.js';

const TOKEN = /\d[\d.]*…?(?:e-?\d+)?|ᵀ|[^\P{L}ᵀ](?:[^\P{L}ᵀ]|[\p{M}\d_′])*[⋆*]?|\S/gu;

function parsed(text) {
  const tokens = text.match(TOKEN);
  const take = (...marks) => marks.includes(tokens[0]) && tokens.shift();
  const list = (end) => {
    const items = [sum()];
    while (take(',', ';')) items.push(sum());
    if (!take(end)) throw new Error(`no ${end} in ${text}`);
    return items;
  };
  const atom = () => {
    if (take('(')) return ['group', ...list(')')];
    if (take('‖')) return ['group', ...list('‖')];
    if (take('⟨')) return ['·', ...list('⟩')];
    if (take('|')) return ['abs', ...list('|')];
    if (take('π')) return ['number', Math.PI];
    if (take('√')) return ['^', atom(), ['number', 0.5]];
    if (/^\d/.test(tokens[0])) return ['number', Number(tokens.shift().replace('…', ''))];
    if (['min', 'max', 'cos', 'sin', 'exp', 'log'].includes(tokens[0]))
      return ['apply', tokens.splice(0, 2)[0], list(')')];
    const prefix = take('∇', '∂') || '';
    const [name, of] = [tokens.shift(), take('{') && list('}')[0]];
    let node = ['name', name];
    while (take('[')) node = ['index', node, list(']'), of];
    const mark = prefix + (take('ᵀ') || '');
    return take('(') ? ['call', node, list(')'), mark] : node;
  };
  const power = () => {
    const [base, mark] = [atom(), take('²', '³', '^')];
    return mark ? ['^', base, mark === '^' ? atom() : ['number', mark === '²' ? 2 : 3]] : base;
  };
  const chain = (part, marks, first) => {
    let node = first;
    while (marks.includes(tokens[0])) node = [tokens.shift(), node, part()];
    return node;
  };
  const product = () => (take('−') ? ['−', ['number', 0], product()] : chain(power, ['·', '/'], power()));
  const sum = () => chain(product, ['+', '−'], product());
  const node = sum();
  if (tokens.length > 0) throw new Error(`${tokens[0]} is left of ${text}`);
  return node;
}

const OPERATIONS = {
  '+': (a, b) => a + b,
  '−': (a, b) => a - b,
  '·': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
};

/** A copy with some names replaced. x[⋆] is x⋆. */
function replaced(node, by) {
  if (!Array.isArray(node)) return node;
  if (node[0] === 'name') return by.get(node[1]) ?? node;
  const copy = node.map((part) => replaced(part, by));
  return copy[0] === 'index' && !copy[3] && copy[2].length === 1 && copy[2][0][1] === '⋆' && !by.isRule(copy[1][1])
    ? ['name', `${copy[1][1]}⋆`]
    : copy;
}

const rowsOf = (block) => block.split('\n').map((row) => /^ {2}(.*?) = (.*?)(?: [≥=] 0)?[,.]$/.exec(row).slice(1));

/** The comparisons in a list such as "a > 0, max(b, c) = d ≥ 0 and e < 1", each as its sides and marks in turn. */
const comparisonsIn = (list) =>
  list
    .split(/(?:, and|,| and)(?:\s+|$)(?![^()]*\))/)
    .filter((chain) => chain.trim())
    .map((chain) => chain.split(/ ([=≠<≤>≥]) /).map((part, at) => (at % 2 === 0 ? parsed(part) : part)));

const SAID = /(?:since|Note that|also shows that|The invariant)(?: |$)(.*?)(?: holds(?=[,.])|\.(?: |$)|$)/g;

const termsOf = ([mark, a, b]) =>
  mark === '+' || mark === '−' ? [...termsOf(a), [mark, ['number', 0], b]] : [[mark, a, b]];

/**
 * Both sides of each identity, where every sign that is not defined takes any value. `size` is that of the
 * largest term. `first` is the clock at the start, given u, which only the theorem says. A theorem in symbols is
 * read at its `numbers`, and then has `comparisons`, which are all that it says of them, and `weights`.
 */
function identitiesOf(text, first, numbers = new Map()) {
  const blocks = text.slice(text.search(/^Proof\./m)).split('\n\n');
  const [rules, always] = [[], Object.assign([], { said: [] })];
  const stages = text.includes('take the potential') ? [] : [{ rows: [], said: [] }];
  let [family, potential, clock] = [[], undefined, []];
  for (const [at, block] of blocks.entries()) {
    const [lead, rows] = [blocks[at - 1], stages.at(-1)?.rows ?? always];
    if (!block.startsWith('  ')) {
      if (/^(The start|One round|The end)\./.test(block))
        stages.push({ rows: [], said: [], root: /Let \S+ = (√.*?)\.(?: |$)/.exec(block)?.[1] });
      for (const [, list] of block.matchAll(SAID)) (stages.at(-1)?.said ?? always.said).push(...comparisonsIn(list));
      const brief = /We have (.*?)\.(?: |$)/.exec(block)?.[1].split(' and ') ?? [];
      (stages.at(-1)?.rows ?? always).push(...brief.map((row) => row.split(' = ')));
      const [, generic, members, only] = /With (\S+) any of (.*), its class|The class of (.+?) gives/.exec(block) ?? [];
      if (generic || only) family = { generic, members: members?.split(/, | and /) ?? [only] };
    } else if (/since( .*, and)?$/.test(lead)) stages.at(-1).said.push(...comparisonsIn(block.replace(/\.$/, '')));
    else if (/take the potential$/.test(lead)) potential = rowsOf(block)[0].map(parsed);
    else if (/≥ 0 with$/.test(lead)) clock = rowsOf(block);
    else if (/shows that$/.test(lead)) stages.at(-1).sides = block.replace(/\.$/, '').split('=').map(parsed);
    else if (/gives[^.]*(,|entries)$/.test(lead)) {
      const [[, [, letter], indices], formula] = rowsOf(block)[0].map(parsed);
      rules.push({ ...family, letter, indices, formula, isEquality: / = 0\.$/.test(block) });
    } else if (!/and hence$/.test(lead)) rows.push(...rowsOf(block));
  }
  const [[, [, V], [[, k]]], body] = potential ?? [parsed('none[none]')];
  const at = Number(/For \S+ ≥ (\d+), take/.exec(text)?.[1]);
  const tail = Number(/Take \S+ = N − (\d+)\./.exec(text)?.[1] ?? 0);
  const u = /there is a (\S+) ≥ 0/.exec(text)?.[1];
  const isRule = (name) => rules.some(({ letter }) => letter === name);
  const put = (node, pairs) => replaced(node, Object.assign(new Map(pairs), { isRule }));

  return stages.map(({ rows, root, sides, said }, stage) => {
    let [seed, size] = [1, 1];
    const random = () => 2 * Math.sin(12.9898 * seed++);
    const last = numbers.has('N') ? numbers.get('N') - tail : at + 3;
    const known = new Map([
      ...numbers,
      [k, [at, numbers.has('N') ? last - 1 - ((last - 1 - at) >> 1) : last, last][stage]],
    ]);
    const keyOf = (node) => {
      const [kind, a, b, mark] = node;
      if (kind === 'index') return `${keyOf(a)}[${b.map(value).join('][')}]`;
      if (kind === 'call')
        return `${mark}${keyOf(a)}(${b
          .flatMap((own) => (own[0] === 'group' ? own.slice(1) : [own]))
          .map(keyOf)
          .map((key) => aliases.get(key) ?? key)})`;
      return a;
    };
    const aliases = new Map();
    const defined = new Map(
      [...always, ...rows, ...(stage > 0 ? clock : [])].map(([sign, formula]) => [
        keyOf(parsed(sign)),
        parsed(formula),
      ]),
    );
    for (const [key, node] of defined) if (['name', 'index'].includes(node[0])) aliases.set(key, keyOf(node));
    if (u) known.set(u, root ? value(parsed(root)) : 1.7);
    if (u && stage === 0) known.set(keyOf(parsed(clock[0][0])), first(known.get(u)));
    function value(node) {
      const [kind, a, b, of] = node;
      if (kind === 'number') return a;
      if (kind === 'group') return value(a);
      if (kind === 'abs') return Math.abs(value(a));
      if (kind === 'apply') return Math[a](...b.map(value));
      if (kind in OPERATIONS) {
        const result = OPERATIONS[kind](value(a), value(b));
        size = Math.max(size, kind === '·' ? Math.abs(result) : 0);
        return result;
      }
      if (kind === 'index' && a[1] === V) return value(put(body, [[k, ['number', value(b[0])]]]));
      const rule =
        kind === 'index' &&
        rules.find(
          ({ letter, members }) => letter === a[1] && (!of || members.some((own) => keyOf(parsed(own)) === keyOf(of))),
        );
      if (rule)
        return value(put(rule.formula, [[rule.generic, of], ...rule.indices.map(([, name], i) => [name, b[i]])]));
      // One point may have two names, so a function's value goes by the point itself.
      const isValue = kind === 'call' && !of && new RegExp(`[∇∂]${keyOf(a).replace(/\W/g, '\\$&')}\\(`).test(text);
      const key =
        isValue && !defined.has(keyOf(node))
          ? `${keyOf(a)} ${(value(b[0]) + 10).toPrecision(text.includes('…') ? 3 : 9)}`
          : keyOf(node);
      if (!known.has(key)) known.set(key, defined.has(key) ? value(defined.get(key)) : random());
      return known.get(key);
    }
    const [left, right] = sides.map(value);
    const isFree = ([kind, of, indices]) =>
      kind === 'index' &&
      (rules.some(({ letter, isEquality }) => letter === of[1] && isEquality) ||
        new RegExp(`^  ${of[1]}\\[${indices[0][1]}\\] = .* = 0[,.]$`, 'm').test(text));
    const weights = termsOf(sides[1]).flatMap(([mark, zero, term]) => {
      const [sign, [kind, weight, of]] = mark === '+' || mark === '−' ? [mark, term] : ['+', [mark, zero, term]];
      return kind === '·' && !isFree(of) ? OPERATIONS[sign](0, value(weight)) : [];
    });
    const comparisons = [...(stage > 0 ? always.said : []), ...said].map((chain) =>
      chain.map((part, i) => (i % 2 === 0 ? value(part) : part)),
    );
    // A run with no round between its start and its end says nothing of one.
    return { left, right, size, weights, comparisons, isIdle: stage === 1 && last === at };
  });
}

/** The text of a proof with each of its definitions and squares, though the statement has the one and the other is long. */
function inFull(theorem) {
  for (const part of [...theorem.cases, ...partsOf(theorem)]) {
    part.definitions = part.definitions.map((equation) => ({ ...equation, isStated: false }));
    part.remainder = undefined;
  }
  return textOf(documentOf(theorem));
}

/** Whether each printed identity holds. A number that is cut short has six digits, and a rounded square five. */
export function holds(proof, misprint = (text) => text) {
  const text = misprint(inFull(theoremOf(proof).theorem));
  const first = (u) => Function('u', `return ${proof.clock.first.replaceAll('^', '**')}`)(u);
  const tolerance = explain(proof).text.includes('≈') ? 1e-3 : text.includes('…') ? 1e-4 : 1e-10;
  return identitiesOf(text, first).map(({ left, right, size }) => Math.abs(left - right) < tolerance * size);
}

/** Whether a chain of numbers and marks holds. A strict mark allows nothing for rounding. */
function isTrue([a, mark, b, ...rest], tolerance) {
  const gap = Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(a), Math.abs(b)) ? 0 : a - b;
  const tests = { '=': gap === 0, '≠': a !== b, '<': a < b, '≤': gap <= 0, '>': a > b, '≥': gap >= 0 };
  return tests[mark] && Number.isFinite(a + b) && (rest.length === 0 || isTrue([b, ...rest], tolerance));
}

/** The numbers that the statement names, by their printed names, as the language's evaluator finds them at a point. */
function numbersAt(theorem, point) {
  const set = new Map(Object.entries(point).map(([name, value]) => [name, `${value}`]));
  const { bindings } = new Observer(parse(problemFileOf(theorem)), set, (meter) => new Rounder(meter));
  return new Map(
    bindings.flatMap(({ name, key, value }) => {
      const { letter, index } = theorem.spellings.get(name);
      const indices = [index ?? [], key?.split(', ') ?? []].flat().map((own) => `[${own}]`);
      return value instanceof Num ? [[letter + indices.join(''), toDouble(value.exact)]] : [];
    }),
  );
}

/** Reads a theorem in symbols. At a point of its domain it gives the cases that have the point, each with what is false. */
export function readerOf(proof, misprint = (text) => text) {
  const { theorem } = theoremOf(proof);
  const text = misprint(inFull(theorem));
  const [opening, ...cases] = text.split(/^Case \d+\. /m);
  const tolerance = /\d…/.test(text) ? 1e-4 : 1e-9;
  return (point) => {
    const numbers = numbersAt(theorem, point);
    const isMet = (own) => {
      const question = `Proof. Note that ${/^Suppose that (.*?)\.\s/.exec(own)[1]}. This shows that\n\n  0 = 0.`;
      return identitiesOf(question, undefined, numbers)[0].comparisons.every((chain) => isTrue(chain, 0));
    };
    return (cases.length > 0 ? cases : ['']).flatMap((own, at) => {
      if (own && !isMet(own)) return [];
      const stages = identitiesOf(opening + own, undefined, numbers);
      const faults = stages.flatMap(({ left, right, size, weights, comparisons, isIdle }, stage) =>
        isIdle
          ? []
          : [
              ...(Math.abs(left - right) < tolerance * size ? [] : [`identity ${stage}`]),
              ...weights.flatMap((weight) => (weight >= -tolerance ? [] : `weight ${stage}`)),
              ...comparisons.flatMap((chain) =>
                isTrue(chain, tolerance) ? [] : `comparison ${stage}: ${chain.join(' ')}`,
              ),
            ],
      );
      return { at, faults, comparisons: stages.flatMap(({ comparisons }) => comparisons).length };
    });
  };
}

/** What is false in the printed proof of a rate of version 4, read three rounds after its start. */
export function faultsOfRate(proof) {
  const [{ faults }] = readerOf(proof)({ N: proof.start.at + proof.tail + 3 });
  return faults;
}
