// A proof as a paper would print it, in plain text or in LaTeX.
import { type Rational, reduced, roundTo } from '../../language/numbers/rational.js';
import type { Readable } from '../analysis/explain.js';
import { digitsOf, isShort } from '../digits.js';
import { LATEX, latexDocument, type Notation, TEXT } from './paper/notation.js';
import { ProofWriter } from './paper/proof.js';
import { Sums } from './paper/sums.js';
import { cutNumbers, hypotheses, remarks, roundingInProof } from './paper/theorem.js';

export { LATEX, latexDocument, type Notation, TEXT };

/** A long bound that is not known to be the least is rounded up to this many digits, so that it can be cited. */
const BOUND_DIGITS = 8;

export function fractionText(value: Rational): string {
  const { numerator, denominator } = reduced(value);
  return denominator === 1n ? String(numerator) : `${numerator}/${denominator}`;
}

export function paragraphs(given: Readable, notation: Notation): string[] {
  const { display, part, atMost } = notation;
  const isTight = given.lower?.minus(given.bound).sign === 0;
  const isBrief = isShort(given.bound) && digitsOf(given.bound, 'decimal').length <= BOUND_DIGITS + 4;
  const cited = isTight || isBrief ? given.bound : roundTo(given.bound, BOUND_DIGITS, 'up');
  const proof = { ...given, rest: given.rest.plus(cited).minus(given.bound) };
  const sums = new Sums(notation);
  const bound = isTight ? sums.constant(cited) : sums.number(cited, 'decimal');
  const { paragraphs: supposed, objective } = hypotheses(proof, sums);
  const cut = cutNumbers(sums);
  const argument = new ProofWriter(proof, sums).written(bound, roundingInProof(proof, sums));
  if (cut.length === 0) argument.push([argument.pop(), ...cutNumbers(sums, 'Above')].join(' '));
  const after = [
    ...(isTight
      ? [
          proof.statement.sharp
            ? 'No smaller constant will do: the proof file holds a case with equality.'
            : 'The inequalities of these classes allow no smaller constant.',
        ]
      : []),
    ...cut,
  ];
  const theorem = [
    ...supposed.slice(0, -1),
    `${supposed.at(-1)} Then, in every dimension,`.trim(),
    display([{ right: `${objective} ${atMost} ${bound}.` }]),
    ...(after.length > 0 ? [after.join(' ')] : []),
  ];
  return [...part('Theorem', theorem), ...remarks(proof, notation), ...part('Proof', argument)];
}

export const explanationText = (proof: Readable): string => paragraphs(proof, TEXT).join('\n\n');

export const explanationLatex = (proof: Readable): string => latexDocument(paragraphs(proof, LATEX));
