// A reader of a rate's explanation, as plain text, that knows nothing of how it is made. It works on the line, since
// symmetric bilinear forms that agree there agree everywhere.

const TOKEN = /\d[\d.]*…?(?:e-?\d+)?|⁽.+?⁾|ᵀ|[^\P{L}ᵀ](?:[^\P{L}ᵀ]|[\d_′])*⋆?|\S/gu;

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
    if (take('(')) node = ['call', node, list(')'), mark];
    return tokens[0]?.startsWith('⁽') ? ['block', node, tokens.shift()] : node;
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
 * Both sides of the three identities, where every sign that is not defined takes any value. `size` is that of the
 * largest term. `first` is the clock at the start, given u, which only the theorem says.
 */
export function identitiesOf(text, first) {
  const blocks = text.slice(text.search(/^Proof\./m)).split('\n\n');
  const [rules, always, stages] = [[], [], []];
  let [family, potential, clock] = [[], undefined, []];
  for (const [at, block] of blocks.entries()) {
    const lead = blocks[at - 1];
    if (!block.startsWith('  ')) {
      if (/^(The start|One round|The end)\./.test(block))
        stages.push({ rows: [], root: /Let \S+ = (√.*?)\.(?: |$)/.exec(block)?.[1] });
      always.push(
        ...(/We have (.*?)\.(?: |$)/
          .exec(block)?.[1]
          .split(' and ')
          .map((row) => row.split(' = ')) ?? []),
      );
      const [, generic, members, only] = /With (\S+) any of (.*), its class|The class of (.+?) gives/.exec(block) ?? [];
      if (generic || only) family = { generic, members: members?.split(/, | and /) ?? [only] };
    } else if (/take the potential$/.test(lead)) potential = rowsOf(block)[0].map(parsed);
    else if (/≥ 0 with$/.test(lead)) clock = rowsOf(block);
    else if (/The definitions give$/.test(lead)) always.push(...rowsOf(block));
    else if (/shows that$/.test(lead)) stages.at(-1).sides = block.replace(/\.$/, '').split('=').map(parsed);
    else if (stages.length === 0) {
      const [[, [, letter], indices], formula] = rowsOf(block)[0].map(parsed);
      rules.push({ ...family, letter, indices, formula });
    } else if (!/and hence$/.test(lead)) stages.at(-1).rows.push(...rowsOf(block));
  }
  const [[, [, V], [[, k]]], body] = potential;
  const at = Number(/For \S+ ≥ (\d+), take/.exec(text)[1]);
  const u = /there is a (\S+) ≥ 0/.exec(text)?.[1];
  const isRule = (name) => rules.some(({ letter }) => letter === name);
  const put = (node, pairs) => replaced(node, Object.assign(new Map(pairs), { isRule }));

  return stages.map(({ rows, root, sides }, stage) => {
    let [seed, size] = [1, 1];
    const random = () => 2 * Math.sin(12.9898 * seed++);
    const known = new Map([[k, stage === 0 ? at : at + 3]]);
    const keyOf = (node) => {
      const [kind, a, b, mark] = node;
      if (kind === 'index') return `${keyOf(a)}[${b.map(value)}]`;
      if (kind === 'call')
        return `${mark}${keyOf(a)}(${b
          .flatMap((own) => (own[0] === 'group' ? own.slice(1) : [own]))
          .map(keyOf)
          .map((key) => aliases.get(key) ?? key)})`;
      return kind === 'block' ? keyOf(a) + b : a;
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
