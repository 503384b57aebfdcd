// Users' text as LaTeX that pdflatex compiles with no package.

const NAMED: Record<string, string> = {
  '\\': 'backslash',
  '~': 'asciitilde',
  '^': 'asciicircum',
  '<': 'less',
  '>': 'greater',
  '|': 'bar',
};

export const SYMBOLS = new Map(
  `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda μ mu µ mu
   ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta
   Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ∇ nabla ∞ infty ≤ leq ≥ geq ≈ approx ≠ neq × times ± pm
   · cdot √ surd → to ℓ ell ℏ hbar ı imath ϱ varrho ϖ varpi`
    .match(/\S+ \S+/g)
    ?.map((pair): [string, string] => [pair[0], `\\${pair.slice(2)}`]),
)
  .set('−', '-')
  .set('′', "'")
  .set('²', '{}^2')
  .set('³', '{}^3');

const LETTERS: Record<string, string> = { ß: 'ss', ø: 'o', Ø: 'O', æ: 'ae', Æ: 'AE', œ: 'oe', ł: 'l', Ł: 'L' };

const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0307': '.',
  '\u0308': '"',
  '\u030A': 'r',
  '\u030B': 'H',
  '\u030C': 'v',
  '\u0327': 'c',
};

function character(mark: string): string {
  if (mark in NAMED) return `\\text${NAMED[mark]}{}`;
  if (/[&%$#_{}]/.test(mark)) return `\\${mark}`;
  if (mark === '"') return '\\texttt{"}';
  if (/[\p{Cc}\p{Z}]/u.test(mark)) return ' ';
  if (mark in LETTERS) return `\\${LETTERS[mark]}{}`;
  if (SYMBOLS.has(mark)) return `\\ensuremath{${SYMBOLS.get(mark)}}`;
  const [base, accent, ...more] = mark.normalize('NFD');
  if (/[A-Za-z]/.test(base) && accent in ACCENTS && more.length === 0) return `\\${ACCENTS[accent]}{${base}}`;
  return `{[U+${mark.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]}`;
}

/** A character that LaTeX has no glyph for is given by its code. Ligatures such as -- are broken. */
export const latexText = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/[\\~^<>|&%$#_{}"]|[^ -~]/gu, character)
    .replace(/(?<!\\)([-'`!?])(?=[-'`])/g, '$1{}');
