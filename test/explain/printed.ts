// A reader of an explanation, as plain text, that knows nothing of how it is made. It works on the line, since
// symmetric bilinear forms that agree there agree everywhere.
import { theoremOf } from '../../src/analysis/explain.js';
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
    if (take('√')) return ['^', atom(), ['number', 0.5]];
    if (/^\d/.test(tokens[0])) return ['number', Number(tokens.shift().replace('…', ''))];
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

/**
 * Both sides of each identity, where every sign that is not defined takes any value. `size` is that of the
 * largest term. `first` is the clock at the start, given u, which only the theorem says.
 */
function identitiesOf(text, first) {
  const blocks = text.slice(text.search(/^Proof\./m)).split('\n\n');
  const [rules, always] = [[], []];
  const stages = text.includes('take the potential') ? [] : [{ rows: [] }];
  let [family, potential, clock] = [[], undefined, []];
  for (const [at, block] of blocks.entries()) {
    const [lead, rows] = [blocks[at - 1], stages.at(-1)?.rows ?? always];
    if (!block.startsWith('  ')) {
      if (/^(The start|One round|The end)\./.test(block))
        stages.push({ rows: [], root: /Let \S+ = (√.*?)\.(?: |$)/.exec(block)?.[1] });
      const brief = /We have (.*?)\.(?: |$)/.exec(block)?.[1].split(' and ') ?? [];
      (stages.at(-1)?.rows ?? always).push(...brief.map((row) => row.split(' = ')));
      const [, generic, members, only] = /With (\S+) any of (.*), its class|The class of (.+?) gives/.exec(block) ?? [];
      if (generic || only) family = { generic, members: members?.split(/, | and /) ?? [only] };
    } else if (/take the potential$/.test(lead)) potential = rowsOf(block)[0].map(parsed);
    else if (/≥ 0 with$/.test(lead)) clock = rowsOf(block);
    else if (/shows that$/.test(lead)) stages.at(-1).sides = block.replace(/\.$/, '').split('=').map(parsed);
    else if (/gives[^.]*(,|entries)$/.test(lead)) {
      const [[, [, letter], indices], formula] = rowsOf(block)[0].map(parsed);
      rules.push({ ...family, letter, indices, formula });
    } else if (!/and hence$/.test(lead)) rows.push(...rowsOf(block));
  }
  const [[, [, V], [[, k]]], body] = potential ?? [parsed('none[none]')];
  const at = Number(/For \S+ ≥ (\d+), take/.exec(text)?.[1]);
  const u = /there is a (\S+) ≥ 0/.exec(text)?.[1];
  const isRule = (name) => rules.some(({ letter }) => letter === name);
  const put = (node, pairs) => replaced(node, Object.assign(new Map(pairs), { isRule }));

  return stages.map(({ rows, root, sides }, stage) => {
    let [seed, size] = [1, 1];
    const random = () => 2 * Math.sin(12.9898 * seed++);
    const known = new Map([[k, stage === 0 ? at : at + 3]]);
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
      if (kind in OPERATIONS) {
        const result = OPERATIONS[kind](value(a), value(b));
        size = Math.max(size, kind === '·' ? Math.abs(result) : 0);
        return result;
      }
      if (kind === 'index' && a[1] === V) return value(put(body, [[k, ['number', value(b[0])]]]));
      const rule =
        kind === 'index' &&
        rules.find(({ letter, members }) => letter === a[1] && (!of || members.includes(keyOf(of))));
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
    return { left, right, size };
  });
}

/** The text of a proof with each of its definitions and squares, though the statement has the one and the other is long. */
function inFull(proof) {
  const { theorem } = theoremOf(proof);
  for (const part of [...theorem.cases, ...partsOf(theorem)]) {
    part.definitions = part.definitions.map((equation) => ({ ...equation, isStated: false }));
    part.remainder = undefined;
  }
  return textOf(documentOf(theorem));
}

/** Whether each printed identity holds. A number that is cut short has six digits, and a rounded square five. */
export function holds(proof, misprint = (text) => text) {
  const text = misprint(inFull(proof));
  const first = (u) => Function('u', `return ${proof.clock.first.replaceAll('^', '**')}`)(u);
  const tolerance = explain(proof).text.includes('≈') ? 1e-3 : text.includes('…') ? 1e-4 : 1e-10;
  return identitiesOf(text, first).map(({ left, right, size }) => Math.abs(left - right) < tolerance * size);
}
