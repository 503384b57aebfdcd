import { isRateProof } from '../../certificates/theorem/rate/parse.js';
import { readable, readableRate } from '../analysis/explain.js';
import { refusing } from '../errors.js';
import { explanationLatex, explanationText, fractionText, LATEX, paragraphs } from '../formats/explanation.js';
import { MARKDOWN, markdownOf } from '../formats/paper/markdown.js';
import { rateLatex, rateParagraphs, rateText } from '../formats/rate/explanation.js';
import { TYPESET } from '../formats/rate/typeset.js';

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

function explainRate(proof: unknown): Explanation {
  const argument = readableRate(proof);
  const parts = [argument.start, argument.step, argument.end];
  return {
    bound: argument.formula,
    inequalities: parts.reduce((count, { inequalities }) => count + inequalities, 0),
    squares: parts.reduce((count, { squares }) => count + squares, 0),
    text: rateText(argument),
    latex: rateLatex(argument),
    fragment: rateParagraphs(argument, TYPESET).join('\n\n'),
    ...markdownOf(rateParagraphs(argument, { ...TYPESET, notation: MARKDOWN })),
  };
}

/** Checks a proof, and writes it as a paper would: the theorem, each inequality with its weight, and a sum of squares. */
export function explain(proof: unknown): Explanation {
  return refusing(() => {
    if (isRateProof(proof)) return explainRate(proof);
    const argument = readable(proof);
    return {
      bound: fractionText(argument.bound),
      inequalities: argument.inequalities,
      squares: argument.squares.length,
      text: explanationText(argument),
      latex: explanationLatex(argument),
      fragment: paragraphs(argument, LATEX).join('\n\n'),
      ...markdownOf(paragraphs(argument, MARKDOWN)),
    };
  });
}
