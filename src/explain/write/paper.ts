// A theorem and its proof as a paper would lay them out.
import { withShortNumbers } from '../../digits.js';
import { arithmetic, nodesOf } from '../formula.js';
import { say, type Theorem } from '../theorem.js';
import { type Document, lineOf, Paragraphs, type Row } from './document.js';
import { writeProof } from './proof.js';
import { writeStatement } from './statement.js';
import { PLAIN } from './text.js';
import { digitsIn, Typesetter } from './typeset.js';

/** An equation of at most so many characters stands within a sentence. */
const MOST_INLINE = 32;

const CUT = arithmetic('1000000000000001/3000000000000000');

const hasCut = (written: Paragraphs): boolean =>
  nodesOf(written).some((node) => node.kind === 'number' && digitsIn(node).includes('…'));

export function documentOf(theorem: Theorem): Document {
  const typesetter = new Typesetter(PLAIN, theorem.spellings);
  const isBrief = (row: Row): boolean => {
    const { left, right } = lineOf(row, typesetter, PLAIN);
    return `${left} ${right}`.trim().length <= MOST_INLINE;
  };
  const [statement, proof] = [new Paragraphs(isBrief), new Paragraphs(isBrief)];
  writeStatement(theorem, statement);
  writeProof(theorem.cases, proof);
  const cut = say`a number such as ${CUT} is exact, and shown by its first digits.`;
  if (hasCut(statement)) statement.add(say`Here and in the proof, ${cut}`);
  else if (hasCut(proof)) proof.add(say`Above, ${cut}`);
  return {
    theorem: statement.end(),
    remarks: theorem.notes.map((note) => ({ words: say`A remark on the problem file. ${withShortNumbers(note)}` })),
    proof: proof.end(),
    spellings: theorem.spellings,
  };
}
