// The names of one theorem: how a paper spells those of the statement, and which are free for its proof.
import { type Formula, indexed, type Name, name, namesIn, nodesOf, number } from './formula.js';
import { sourceOf } from './source.js';
import type { Meaning, Sentence, Spelling } from './theorem.js';

const GREEK = new Map(
  `alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ rho ρ sigma σ tau τ phi φ
   chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Sigma Σ Phi Φ Psi Ψ Omega Ω`
    .match(/\S+ \S+/g)
    ?.map((pair) => pair.split(' ') as [string, string]),
);

export const STAR = '⋆';

/** `isSingle` names never have an index, `isPoint` ones hold one vector too, and `isBound` ones are only counters or arguments. */
type Uses = Record<'isSingle' | 'isPoint' | 'isBound', (name: string) => boolean>;

export class Vocabulary {
  readonly spellings = new Map<string, Spelling>();
  /** Each name or letter that is in use, with or without an index. */
  private readonly taken = new Set<string>();
  private readonly letters = new Map<unknown, Name>();
  private readonly counts = new Map<string, number>();
  private readonly formulas = new Map<string, Formula>();
  private readonly meanings = new Map<string, Meaning>();

  /** Of two names that could have one spelling, the earlier gets it. */
  constructor(names: ReadonlySet<string>, { isSingle, isPoint, isBound }: Uses) {
    const letterOf = (word: string): string => {
      const greek = GREEK.get(word);
      // Beside xj, xi is no Greek letter.
      const isTaken = [...names].some((own) => (greek && own.startsWith(greek)) || (word === 'xi' && own === 'xj'));
      return greek && !isTaken ? greek : word;
    };
    const used = new Set<string>();
    for (const own of names) {
      const [, point] = (isPoint(own) && /^(\p{L}|xi|theta)(?:s|_?star|_?opt)$/u.exec(own)) || [];
      const [, stem, count] = /^([\p{L}\p{M}]+)_?(0|[1-9]\d{0,2}|₀|[₁-₉][₀-₉]{0,2})$/u.exec(own) ?? [];
      const isNumbered = stem && isSingle(own) && (!names.has(stem) || isSingle(stem));
      const index = point ? STAR : isNumbered ? count.normalize('NFKC') : undefined;
      const letter = letterOf(point ?? (isNumbered ? stem : own));
      const spelling = used.has(`${letter} ${index}`) ? { letter: own } : { letter, index };
      used.add(`${letter} ${index}`);
      this.spellings.set(own, spelling);
      if (!isBound(own)) this.taken.add(own).add(spelling.letter);
    }
  }

  /** The letter and the index of a name such as x[k] or xs. */
  partsOf(formula: Formula): { letter: string; index: Formula } | undefined {
    const own = formula.kind === 'index' && formula.indices.length === 1 ? formula.of : formula;
    if (own.kind !== 'name') return undefined;
    const { letter, index } = this.spellings.get(own.name) ?? { letter: own.name };
    if (formula.kind === 'index') return index ? undefined : { letter, index: formula.indices[0] };
    return index ? { letter, index: index === STAR ? name(STAR) : number(Number(index)) } : undefined;
  }

  isStar(formula: Formula): boolean {
    return formula.kind === 'name' && this.spellings.get(formula.name)?.index === STAR;
  }

  /** The first of the letters that is free, or else the first with primes. A key gets the same one each time. */
  letter(letters: string | readonly string[], key: unknown = letters): Name {
    if (!this.letters.has(key)) {
      let own = [...letters].find((letter) => !this.taken.has(letter)) ?? letters[0];
      while (this.taken.has(own)) own += '′';
      this.taken.add(own);
      this.letters.set(key, name(own));
    }
    return this.letters.get(key) as Name;
  }

  /** The next of a numbered series, such as A[1], A[2]. */
  next(letters: string): Formula {
    this.counts.set(letters, (this.counts.get(letters) ?? 0) + 1);
    return indexed(this.letter(letters), number(this.counts.get(letters) as number));
  }

  /** The same object for equal formulas, so that they can be keys. With a key, whatever was first made for that. */
  one(formula: Formula): Formula;
  one(key: string, make: () => Formula): Formula;
  one(given: Formula | string, make = () => given as Formula): Formula {
    const key = typeof given === 'string' ? `${given}:` : sourceOf(given);
    if (!this.formulas.has(key)) this.formulas.set(key, make());
    return this.formulas.get(key) as Formula;
  }

  /** Notes what a name that the statement lacks stands for. That is said wherever `sign` is used. */
  define<Own extends Formula>(own: Own, meaning: Sentence, sign: Formula = own): Own {
    this.meanings.set(sourceOf(sign), { name: own, meaning });
    return own;
  }

  /** The meanings of the names that the data uses. */
  glossaryOf(data: unknown): Meaning[] {
    const used = namesIn(data);
    for (const node of nodesOf(data)) if (node.kind === 'index') used.add(sourceOf(node));
    return [...this.meanings].flatMap(([own, meaning]) => (used.has(own) ? [meaning] : []));
  }
}
