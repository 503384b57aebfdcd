// LaTeX does not break a display, so its width is estimated here, in points of Computer Modern at 10 pt.

/** A little under the 345 pt of the article class. */
export const LINE = 325;

const COMMANDS = new Map<string, number>(
  Object.entries({
    0: 'allowbreak limits nolimits displaystyle',
    2: ',',
    4: 'langle rangle ;',
    5: 'lVert rVert star { }',
    9: 'nabla cdot top',
    10: 'quad infty surd',
    14: 'le ge ne approx in succeq dots ldots land lor lnot',
    16: 'sum prod gets to',
    18: 'min max bmod',
    20: 'qquad',
  }).flatMap(([width, names]) => names.split(' ').map((name) => [`\\${name}`, Number(width)] as const)),
);
const CHARACTERS: readonly (readonly [RegExp, number])[] = [
  [/[ {}]/, 0],
  [/[.'ijl|![\]]/, 3.5],
  [/[(),;]/, 4.3],
  [/[\d/]/, 5],
  [/[-+]/, 12.3],
  [/[=<>:]/, 13.4],
  [/[mwA-Z]/, 8.8],
];
const SCRIPT = 0.75;

/** Commands, characters and whole groups in braces. */
function tokensOf(latex: string): string[] {
  const tokens: string[] = [];
  let depth = 0;
  for (const [token] of latex.matchAll(/\\[A-Za-z]+|\\.|./gsu)) {
    if (depth === 0) tokens.push(token);
    else tokens[tokens.length - 1] += token;
    depth += Number(token === '{') - Number(token === '}');
  }
  return tokens;
}

export function widthOf(latex: string): number {
  const tokens = tokensOf(latex);
  const next = (): string => tokens.shift()?.replace(/^\{(.*)\}$/s, '$1') ?? '';
  let width = 0;
  while (tokens.length > 0) {
    const token = tokens.shift() as string;
    if (token.startsWith('{')) width += widthOf(token.slice(1, -1));
    else if (token === '_' || token === '^') width += SCRIPT * widthOf(next());
    else if (token === '\\frac' || token === '\\tfrac')
      width += 2.4 + (token === '\\frac' ? 1 : 0.8) * Math.max(widthOf(next()), widthOf(next()));
    else if (/^\\(text|mathit|mathrm|operatorname)/.test(token)) {
      const words = next();
      width += 5.2 * words.replace(/\\[A-Za-z]+|[{}]/g, 'm').length + 3 * (words.match(/[A-Z]/g)?.length ?? 0);
    } else if (token === '\\sqrt') width += 10;
    else width += COMMANDS.get(token) ?? CHARACTERS.find(([kind]) => token.length === 1 && kind.test(token))?.[1] ?? 6;
  }
  return width;
}

const OPENS = /^(\(|\[|\\langle|\\lVert|\\lfloor|\\lceil)$/;
const CLOSES = /^(\)|\]|\\rangle|\\rVert|\\rfloor|\\rceil)$/;

/** The pieces between the places where a line may end, each with what it costs to start a line there. */
function piecesOf(latex: string): { text: string; width: number; cost: number }[] {
  const pieces = [{ text: '', cost: 0 }];
  const tokens = tokensOf(latex);
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    const isSign = /^([-+=]|\\(le|ge|approx))$/.test(token) && tokens[at - 1] === ' ' && tokens[at + 1] === ' ';
    const isSoft = /^\\(text|cdot|,|quad|qquad)$/.test(token) || (tokens[at - 2] === ',' && tokens[at - 1] === ' ');
    if (at > 0 && (isSign || isSoft)) pieces.push({ text: '', cost: depth + (isSign ? 0 : token === '\\,' ? 4 : 0.5) });
    pieces[pieces.length - 1].text += token;
    depth += Number(OPENS.test(token)) - Number(CLOSES.test(token));
  }
  return pieces.map((piece) => ({ ...piece, width: widthOf(piece.text) }));
}

/** A further line is set in by this much. */
export const INDENT = 20;

/** Lines of at most `room`, broken outside as many brackets as can be. */
export function broken(latex: string, room: number): string[] {
  const pieces = piecesOf(latex);
  const lines: string[] = [];
  for (let from = 0; from < pieces.length; ) {
    const most = room - (from > 0 ? INDENT : 0);
    let [end, width, best] = [from + 1, pieces[from].width, Infinity];
    for (let at = from + 1; at <= pieces.length && width <= most; width += pieces[at++]?.width ?? 0) {
      // A level of brackets is worth half a line left empty.
      const cost = at === pieces.length ? -1 : pieces[at].cost + 2 * (1 - width / most);
      if (cost <= best) [end, best] = [at, cost];
    }
    lines.push(
      pieces
        .slice(from, end)
        .map(({ text }) => text)
        .join('')
        .trim(),
    );
    from = end;
  }
  return lines;
}
