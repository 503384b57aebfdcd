// The file's names as a paper spells them, and letters that are free for a proof's own use.

const GREEK = new Map(
  `alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ rho ρ sigma σ tau τ phi φ
   chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Sigma Σ Phi Φ Psi Ψ Omega Ω`
    .match(/\S+ \S+/g)
    ?.map((pair) => pair.split(' ') as [string, string]),
);

export const STAR = '⋆';

export class Spelling {
  private readonly spelled = new Map<string, string>();
  /** Each letter or word that is in use, with or without an index. */
  private readonly taken = new Set<string>();
  private measure?: string;

  /**
   * `single` names never have an index, `solutions` hold one vector, and `counters` are only bound by a loop or a function.
   * No two names get one spelling.
   */
  constructor(
    names: ReadonlySet<string>,
    { single, solutions, counters }: Record<'single' | 'solutions' | 'counters', (name: string) => boolean>,
  ) {
    const letter = (word: string): string => {
      const greek = GREEK.get(word);
      return greek && !names.has(greek) ? greek : word;
    };
    const used = new Set<string>();
    for (const name of names) {
      const [, point] = (solutions(name) && /^(\p{L}|xi|theta)(?:s|_?star|_?opt)$/u.exec(name)) || [];
      const [, stem, count] = /^(\p{L}+)_?(0|[1-9]\d{0,2})$/u.exec(name) ?? [];
      const isNumbered = stem && single(name) && (!names.has(stem) || single(stem));
      const wanted = point ? `${letter(point)}[${STAR}]` : isNumbered ? `${letter(stem)}[${count}]` : letter(name);
      const own = used.has(wanted) ? name : wanted;
      used.add(own);
      this.spelled.set(name, own);
      if (!counters(name)) this.taken.add(own.replace(/\[.*/, ''));
    }
  }

  /** A name with any indices, of which `x[1][2]` becomes `x[1, 2]`. */
  of(label: string): string {
    return label.replace(/^[^[]+/, (name) => this.spelled.get(name) ?? name).replaceAll('][', ', ');
  }

  /** A letter that no name of the file has, for an index that is bound within one formula. */
  get itemIndex(): string {
    const names = [...this.spelled.values()].map((name) => name.replace(/\[.*/, ''));
    return [...'ijlmnrs'].find((letter) => !names.includes(letter)) ?? 'i′';
  }

  /** A letter for what is maximised. */
  get objective(): string {
    this.measure ??= this.fresh('MEΦ');
    return this.measure;
  }

  /** The first of the letters that is free, or else the first with primes. It is then taken. */
  fresh(letters: string, others: ReadonlySet<string> = new Set()): string {
    const isTaken = (name: string): boolean => this.taken.has(name) || others.has(name);
    let name = [...letters].find((letter) => !isTaken(letter)) ?? letters[0];
    while (isTaken(name)) name += '′';
    this.taken.add(name);
    return name;
  }
}
