// A reader of explanations that knows nothing of how they are made.

const NAME = String.raw`\p{L}[\p{L}\d_′]*(?:⋆|\[[-\d, ⋆\p{L}]+\])?`;
const SIGN = new RegExp(String.raw`(?<![\d…])[∇∂]?${NAME}ᵀ?(?:\([^()]*\))?(?:⁽.+?⁾)?`, 'gu');
const CITED = /(\p{L}′*)(?:\{(.+?)\})?\[([-\d, ⋆]+)\]/gu;

/**
 * Both sides of the printed identity as arithmetic on the line, where every sign that is not defined takes any value.
 * `size` is that of the largest term, to which the rounding of long numbers is relative.
 */
export function sidesOf(text, random) {
  const blocks = text.slice(text.search(/^Proof\./m)).split('\n\n');
  const [formulas, known, rules] = [new Map(), new Map(), []];
  let [family, identity, size] = [{}, undefined, 1];
  for (const [at, block] of blocks.entries()) {
    if (!block.startsWith('  ')) {
      const pairs = (list = '') => [
        ...list.matchAll(new RegExp(`(${NAME}|\\S+) = (.+?)(?: \\(choice (\\d+)\\))?(?:, (?=\\S+ =)| and |$)`, 'gu')),
      ];
      for (const [, sign, value] of pairs(/We have (.*?)\.(?: |$)/.exec(block)?.[1])) formulas.set(sign, value);
      const [, generic, members, only] = /With (\S+) any of (.*), its class|The class of (.+?) gives/.exec(block) ?? [];
      if (generic || only)
        family = {
          generic: generic ?? only,
          members: members?.split(/(?<=\]|\p{L}), | and /u) ?? [only],
          points: new Map(
            pairs(/, write (.*?)\.(?: |$)/.exec(block)?.[1]).map(([, own, x, choice]) => [own, { x, choice }]),
          ),
        };
    } else if (/Expanding both sides shows that$/.test(blocks[at - 1])) {
      identity = block.replace(/\.$/, '').split('=');
    } else if (!/^Mixing keeps|\. Mixing keeps/.test(blocks[at - 1])) {
      for (const row of block.replace(/\n {4}/g, ' ').split('\n')) {
        const [, sign, formula] = /^ {2}(.*?) [=≈] (.*?)(?: [≥=] 0)?[,.]$/.exec(row);
        const [, letter, indices] = /^(\p{L}′*)(?:\{.*\})?\[(\p{L}.*)\]$/u.exec(sign) ?? [];
        if (letter) rules.push({ ...family, letter, indices: indices.split(', '), formula });
        else formulas.set(sign, formula);
      }
    }
  }

  const cite = (whole, letter, member, given) => {
    const rule = rules.find((own) => own.letter === letter && (!member || own.members.includes(member)));
    if (!rule) return whole;
    const point = (name, choose) => {
      const own = name
        .replace(/\[(\p{L}′*)\]$/u, (_, index) => `[${given.split(', ')[rule.indices.indexOf(index)]}]`)
        .replace('[⋆]', '⋆');
      const { x = own, choice } = rule.points.get(own) ?? {};
      return choice && choose ? `${x}; ${choice}` : x;
    };
    const isOperator = !/[∇∂]/.test(rule.formula);
    const formula = rule.formula.replace(SIGN, (sign) => {
      const [, prefix, of, adjoint, name, block] = /^([∇∂]?)(.*?)(ᵀ?)\((.*)\)(.*)$/.exec(sign) ?? [];
      if (!of) return point(sign);
      return `${prefix}${of === rule.generic ? (member ?? of) : of}${adjoint}(${point(name, prefix || isOperator)})${block}`;
    });
    return `(${formula})`;
  };
  const of = (sign) => {
    if (!known.has(sign)) known.set(sign, formulas.has(sign) ? value(formulas.get(sign)) : random());
    return known.get(sign);
  };
  const term = (number) => {
    size = Math.max(size, Math.abs(number));
    return number;
  };
  const value = (formula) => {
    const values = [];
    const code = formula
      .replace(CITED, cite)
      .replace(SIGN, (sign) => `$[${values.push(of(sign)) - 1}]`)
      .replace(/‖(.*?)‖²/g, '$$$$(($1)**2)')
      .replace(/⟨(.*?), (.*?)⟩/g, '$$$$(($1)*($2))')
      .replaceAll('…', '')
      .replaceAll('^', '**')
      .replace(/(?<=\))[²³]/g, (power) => `**${power === '²' ? 2 : 3}`)
      .replaceAll('·', '*')
      .replaceAll('−', '-');
    return Function('$', '$$', `return (${code})`)(values, term);
  };
  const [left, right] = identity.map(value);
  return { left, right, size };
}
