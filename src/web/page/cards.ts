import katex from 'katex';
import type { Failure } from '../../errors.js';
import { printable } from '../../report/printable.js';
import type { Card, Paragraph, Span } from '../messages.js';
import { download, make } from './dom.js';

/** No part of an answer may be out of sight. Only a mark under a line needs its columns kept. */
const MARKED = /^ +\^+$/m;

/** Paragraphs, and blocks of the indented lines. */
function prose(lines: readonly string[], wraps = true): HTMLElement[] {
  const blocks = printable(lines.join('\n')).match(/(?:^ {2}.*\n?)+|^.+/gm) ?? [];
  return blocks.map((block) =>
    block.startsWith('  ')
      ? make(
          'pre',
          { tabIndex: 0, className: wraps && !MARKED.test(block) ? 'wrapped' : '' },
          block.replace(/^ {2}/gm, '').trimEnd(),
        )
      : make('p', { className: block.startsWith('Warning') ? 'warning' : '' }, block),
  );
}

function spanOf({ kind, text }: Span): Node | string {
  if (kind === 'words') return text;
  if (kind !== 'math') return make(kind === 'code' ? 'code' : 'strong', {}, text);
  const holder = make('span');
  katex.render(text, holder, { throwOnError: false, trust: false, strict: false });
  return holder;
}

function paragraphOf({ isList, lines }: Paragraph): HTMLElement {
  const isSource = lines.every((spans) => spans.every(({ kind }) => kind === 'code'));
  const rows = lines.map((spans) => make('p', {}, ...spans.map(spanOf)));
  return isList ? make('div', { className: isSource ? 'source' : 'steps' }, ...rows) : rows[0];
}

/** As an image, a figure can run nothing whatever its labels hold. */
const figureOf = (svg: string, title: string): HTMLElement =>
  make('img', {
    src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`,
    alt: `Figure: ${title}`,
  });

const headerOf = (title: string, badge: string, isGood: boolean): HTMLElement =>
  make('header', {}, make('h2', {}, title), make('span', { className: `badge ${isGood ? 'good' : 'bad'}` }, badge));

export function cardOf(
  title: string,
  { badge, isGood, headline, svg, lines, paragraphs, details = [], downloads = [], values }: Card,
  use?: (values: NonNullable<Card['values']>) => void,
): HTMLElement {
  const buttons = downloads.map(({ label, name, text }) =>
    make('button', { type: 'button', onclick: () => download(name, text) }, `↓ ${label}`),
  );
  if (values) buttons.unshift(make('button', { type: 'button', onclick: () => use?.(values) }, 'Use these values'));
  return make(
    'article',
    { className: 'card' },
    headerOf(title, badge, isGood),
    headline && make('p', { className: 'headline' }, headline),
    svg && figureOf(svg, title),
    ...prose(lines),
    details.length > 0 && make('details', {}, make('summary', {}, 'Details'), ...prose(details, false)),
    buttons.length > 0 && make('div', { className: 'row' }, ...buttons),
    paragraphs && make('div', { className: 'paper' }, ...paragraphs.map(paragraphOf)),
  );
}

export function failureCard(title: string, { code, message }: Failure): HTMLElement {
  const lines = [
    ...message.split('\n'),
    ...(code === 'internal' ? ['This is a bug in pepcert. Please report it.'] : []),
  ];
  return cardOf(title, { badge: code === 'internal' ? 'failed' : 'refused', isGood: false, lines });
}
