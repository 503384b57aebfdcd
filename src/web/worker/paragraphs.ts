// A theorem and its proof for the page, which typesets the mathematics and breaks long lines itself.
import { type Document, HEADINGS, lineOf, PARTS } from '../../explain/write/document.js';
import { WEB } from '../../explain/write/markdown.js';
import { Typesetter } from '../../explain/write/typeset.js';
import type { Paragraph, Span } from '../messages.js';

export function paragraphsOf(document: Document): Paragraph[] {
  const typesetter = new Typesetter(WEB, document.spellings);
  return PARTS.flatMap((part) =>
    document[part].map((block, at): Paragraph => {
      if ('rows' in block) {
        const rows = block.rows.map((row) => lineOf(row, typesetter, WEB));
        const lines = rows.map(({ left, right, depth }) => `${'\\quad '.repeat(depth)}${left || '{}'} ${right}`);
        return { isList: true, lines: lines.map((text) => [{ kind: 'math', text }]) };
      }
      const headings = [at === 0 && HEADINGS[part], block.heading].filter(Boolean);
      const spans = block.words.map((own): Span => {
        if (typeof own === 'string') return { kind: 'words', text: own };
        return 'code' in own ? { kind: 'code', text: own.code } : { kind: 'math', text: typesetter.at(own) };
      });
      return {
        isList: false,
        lines: [[...headings.map((word): Span => ({ kind: 'heading', text: `${word}. ` })), ...spans]],
      };
    }),
  );
}
