// Names that a reader could take for one another.
import type { Place } from '../errors.js';
import { fault } from '../errors.js';

/** The first character of each group is what the others look like. */
const GROUPS = `AΑАᎪꓮ BΒВᏴꓐ CϹСᏟꓚ DᎠꓓ EΕЕᎬꓰ FϜꓝ GԌᏀꓖ HΗНҺᎻꓧ IΙІӀƖꓲ JͿЈᎫꓙ KΚКᏦꓗ LᏞԼꓡ MΜϺМᎷꓟ NΝꓠ OΟОՕꓳ PΡРᏢꓑ QԚ RᎡꓣ
  SЅՏᏚꓢ TΤТᎢꓔ UՍꓴ VѴᏙꓦ WԜᎳꓪ XΧХꓫ YΥУҮꓬ ZΖᏃꓜ aаɑ cϲсᴄ dԁ eе gɡց hһհ iіı jϳјȷ lӏ nո oοоօᴏ pр qԛզ sѕꜱ uս vѵᴠ wԝᴡ
  xх yуү zᴢ 3З ΓГ ΘӨƟ ΛɅ ΠП ΣƩ ΦФ βꞵ γɣ δẟ εɛєԑ θө ιɩ κкĸ πп τт φфɸ χꭓ ÐĐƉ ′ʹʼˈˊ
  \u0304\u0305 \u0306\u030C \u0303\u0342 \u0331\u0332 一ー 二ニ 力カ 口ロ 工エ 夕タ 卜ト 八ハ へヘ`;
const LOOKS_LIKE = new Map(
  GROUPS.split(/\s+/).flatMap(([first, ...others]) => others.map((other): [string, string] => [other, first])),
);
const RAISED = /[ªºʰ-ʸˠ-ˤᴬ-ᵡᶛ-ᶿⁱⁿ]/gu;
/** Accents that a reader can be relied on to see: those above, the usual ones below, an arrow, and those of kana. */
const ACCENT = /[\u0300-\u030C]|[\u0323\u0326-\u0328\u0331\u20D7\u3099\u309A]/u;
/** The alphabets whose look-alikes are all in `GROUPS`. */
const FAMILIAR = /[\w^′ßæðøþÆÐØÞđłŁœŒΑ-ωЂ-џґҐぁ-ゖァ-ヺ\p{Script=Han}\u1100-\u11FF]/u;

/** Spellings that are one name: Unicode's canonical equivalents, and the micro sign for μ. */
export const normalName = (written: string): string => written.normalize('NFC').replaceAll('µ', 'μ');

const mapped = (text: string): string => Array.from(text, (letter) => LOOKS_LIKE.get(letter) ?? letter).join('');

/** What is left of a name once its alphabet, typeface, subscripts and faint or doubled marks are forgotten. */
export const shapeOf = (name: string): string =>
  mapped(mapped(name.replace(RAISED, '^$&').replace(/[ʺˮ]/g, '′′')).normalize('NFKD'))
    .replace(/\p{Script=Inherited}/gu, (mark) => (ACCENT.test(mark) ? mark : ''))
    .replace(/(\p{M})\1+/gu, '$1')
    .replace(/([ij])\u0307/gu, '$1');

/** Script, black-letter and double-struck letters, and subscript digits, which any font sets apart from the plain ones. */
const STYLES = [/[ℊℋℐℒℓℛℬℯ-ℱℳℴ𝒜-𝔃]/gu, /[ℌℑℜℨℭ𝔄-𝔷𝕬-𝖟]/gu, /[ℂℍℕℙℚℝℤ𝔸-𝕫]/gu, /[₀-₉]/gu];

/** As `shapeOf`, but it keeps those styles. */
const styledShapeOf = (name: string): string =>
  shapeOf(STYLES.reduce((text, style, k) => text.replace(style, `<${k}>$&`), name));

export const codeOf = (character: string): string =>
  `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

/** A name with the codes of its characters beyond ASCII, such as `х (U+0445)`. */
export function spelledOut(name: string): string {
  const codes = [...new Set(name.match(/\P{ASCII}/gu))].slice(0, 6).map(codeOf);
  return codes.length > 0 ? `${name} (${codes.join(' ')})` : name;
}

/** Refuses two names of one shape, and returns notes on those that may still mislead. `reserved` are the language's own. */
export function checkLookAlikes(
  tokens: readonly (Place & { kind: string; text: string })[],
  reserved: readonly string[],
): string[] {
  const shapes = new Map<string, { text: string; line?: number }>(reserved.map((text) => [text, { text }]));
  const styled = new Map(shapes);
  const seen = new Set(reserved);
  const pairs: [string, string][] = [];
  const unfamiliar: string[] = [];
  for (const token of tokens) {
    if (token.kind !== 'name' || seen.has(token.text)) continue;
    seen.add(token.text);
    const shape = shapeOf(token.text);
    const other = styled.get(styledShapeOf(token.text));
    if (other)
      throw fault(
        `${spelledOut(token.text)} looks like ${other.line ? `${spelledOut(other.text)} on line ${other.line}` : `the language's own ${other.text}`}, and is another name; spell them alike, or choose names that differ plainly`,
        token,
      );
    styled.set(styledShapeOf(token.text), token);
    const cousin = shapes.get(shape);
    if (cousin) pairs.push([token.text, cousin.text]);
    else shapes.set(shape, token);
    if (![...shape].every((letter) => FAMILIAR.test(letter) || ACCENT.test(letter))) unfamiliar.push(token.text);
  }
  // Mathematics uses both ν and v, which only some fonts confuse.
  for (const [shape, { text }] of shapes) {
    const latin = shapes.get(shape.replaceAll('ν', 'v').replaceAll('υ', 'u'));
    if (latin && latin.text !== text) pairs.push([text, latin.text]);
  }
  const near = pairs.map((pair) => `The names ${pair.map(spelledOut).join(' and ')} are different.`);
  return unfamiliar.length > 0
    ? [...near, `These names differ from any that they may resemble: ${unfamiliar.map(spelledOut).join(', ')}.`]
    : near;
}
