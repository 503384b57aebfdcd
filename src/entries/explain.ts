import { theoremOf } from '../analysis/explain.js';
import { refusing } from '../errors.js';
import { identitiesOf } from '../explain/theorem.js';
import { latexOf } from '../explain/write/latex.js';
import { markdownOf } from '../explain/write/markdown.js';
import { documentOf } from '../explain/write/paper.js';
import { textOf } from '../explain/write/text.js';

/** What `explain` returns. */
export interface Explanation {
  /** The upper bound as a fraction, such as `1/8`. For a step table it is for L = R = 1, and for a rate it is the formula. */
  readonly bound: string;
  /** How many of the classes' inequalities the proof uses. */
  readonly inequalities: number;
  readonly squares: number;
  readonly text: string;
  /** A whole document, for pdflatex with amsmath. */
  readonly latex: string;
  /** The theorem and its proof alone, to paste into a paper. */
  readonly fragment: string;
  /** For a notebook, with the mathematics between dollar signs. */
  readonly markdown: string;
  /** The theorem alone, in Markdown. */
  readonly theorem: string;
}

/** Checks a proof, and writes it as a paper would: the theorem, each inequality with its weight, and a sum of squares. */
export function explain(proof: unknown): Explanation {
  return refusing(() => {
    const { theorem, bound } = theoremOf(proof);
    const [identities, document] = [identitiesOf(theorem), documentOf(theorem)];
    return {
      bound,
      inequalities: identities.reduce((count, { inequalities }) => count + inequalities, 0),
      squares: identities.reduce((count, { squares }) => count + squares.length, 0),
      text: textOf(document),
      ...latexOf(document),
      ...markdownOf(document),
    };
  });
}
