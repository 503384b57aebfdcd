import { theoremOf } from '../../analysis/explain.js';
import { prove } from '../../analysis/prove.js';
import type { WatchOptions } from '../../analysis/shared/watch.js';
import { verify } from '../../analysis/verify.js';
import { orRefusal, PepcertError } from '../../errors.js';
import { latexOf } from '../../explain/write/latex.js';
import { documentOf } from '../../explain/write/paper.js';
import { classText, isScaled } from '../../formats/inequality.js';
import { writeJson } from '../../formats/json.js';
import { readJson } from '../../formats/read-json.js';
import { LIMITS } from '../../limits.js';
import { proofLines } from '../../report/bound.js';
import { problemProofInFull } from '../../report/problem.js';
import { verdictLines } from '../../report/verify.js';
import type { Card, Subject } from '../messages.js';
import { THE_PROBLEM } from './bounds.js';
import { paragraphsOf } from './paragraphs.js';
import { readTable } from './table.js';

/** Characters of LaTeX. A longer proof would hold the page still while it is typeset, and nobody would read it. */
const MOST_TYPESET = 40_000;

/** Adds the proof as a paper would print it, or says why not. */
export function explained(card: Card, proof: unknown): Card {
  const withLine = (line: string): Card => ({ ...card, lines: [...card.lines, line] });
  const typeset = orRefusal((): Card => {
    const document = documentOf(theoremOf(proof).theorem);
    const { latex } = latexOf(document);
    const downloads = [...(card.downloads ?? []), { label: 'Proof (LaTeX)', name: 'proof.tex', text: `${latex}\n` }];
    return latex.length <= MOST_TYPESET
      ? { ...card, downloads, paragraphs: paragraphsOf(document) }
      : { ...withLine('The argument is too long to typeset here. The LaTeX file holds it.'), downloads };
  });
  return typeset instanceof PepcertError ? withLine(`It is not typeset: ${typeset.message}.`) : typeset;
}

function proved(subject: Subject, watch: WatchOptions): { proof?: { upper?: unknown }; lines: string[] } {
  if ('problem' in subject) {
    const result = prove(subject, { simple: true, ...watch });
    return {
      proof: result.proof,
      lines: [...(result.proof ? problemProofInFull(THE_PROBLEM, result) : []), ...result.notes],
    };
  }
  const { method, N, echo } = readTable(subject);
  const result = prove(method, { ...subject.options, tight: true, simple: N < LIMITS.simpleSteps, ...watch });
  if (!result.proof) return { lines: [...echo, ...result.notes] };
  const restated = [
    ...(isScaled(result)
      ? ['The theorem and the files are for L = 1, with μ/L in place of μ. The bound above is scaled from theirs.']
      : []),
    ...(result.sequence === 'primary' ? [`There the gradient step to ${result.iterate} is one more step of x.`] : []),
  ];
  const lines = [...echo, `Over all ${classText(result)}:`, ...proofLines(result), ...result.notes, ...restated];
  return { proof: result.proof, lines };
}

export const downloadsOf = (proof: unknown): Card['downloads'] => [
  { label: 'Proof (JSON)', name: 'proof.json', text: `${writeJson(proof)}\n` },
];

export function proofCard(subject: Subject, watch: WatchOptions): Card {
  const { proof, lines } = proved(subject, watch);
  if (!proof) return { badge: 'unproved', isGood: false, lines };
  const downloads = downloadsOf(proof);
  const isGood = proof.upper !== undefined;
  return explained({ badge: isGood ? 'proved' : 'lower bound only', isGood, lines, downloads }, proof);
}

export function checkCard(name: string, bytes: Uint8Array, watch: WatchOptions): Card {
  const json = readJson(bytes);
  const verdict = verify(json, watch);
  const isExact = verdict.rigour === 'exact';
  const badge = !verdict.valid ? 'rejected' : isExact ? 'valid' : 'valid in floating point';
  const [headline, ...lines] = verdictLines(verdict, name);
  const card = {
    badge,
    isGood: verdict.valid,
    headline,
    lines: [...lines, ...verdict.notes.filter((text) => !lines.includes(text))],
  };
  return verdict.valid && isExact ? explained(card, json) : card;
}
