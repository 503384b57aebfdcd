import { HIDDEN, isLabel, isMissing, MERGED } from '../cells.js';
import { checkWorkbookExtent } from '../extent.js';
import type { Fields, Row } from '../tree.js';
import { parseWorkbook, type Worksheet } from '../vendor/workbook.js';
import { zipUncompressed } from '../vendor/zip.js';
import { unlessDamaged } from './archive.js';

export function workbookTree(members: Record<string, Uint8Array>): Fields {
  checkWorkbookExtent(Object.entries(members).flatMap(([name, bytes]) => (name.endsWith('.xml') ? [bytes] : [])));
  // The workbook's reader unpacks with no cap, so it is given only what has passed ours.
  const sheets = unlessDamaged('workbook', () => parseWorkbook(zipUncompressed(members)));
  const named = sheets.map((sheet) => [sheet.name, { rows: rowsOf(sheet) }] as const);
  return new Map(named.filter(([, { rows }]) => rows.length > 0));
}

const isValue = (cell = ''): boolean => !isMissing(cell.trim()) && !isLabel(cell);

/**
 * The rows that hold anything. A merged number may stand for one step or several, and a hidden one for one or none, so
 * each is made unreadable. That matters only if it is among the steps.
 */
function rowsOf({ rows, merges, isHidden }: Worksheet): Row[] {
  for (const { s: first, e: last } of merges) {
    if (first.r === last.r && first.c === last.c) continue;
    rows.slice(first.r, last.r + 1).forEach((cells) => {
      for (let k = first.c; k <= last.c && k < cells.length; k++) if (isValue(cells[k])) cells[k] = MERGED;
    });
  }
  return rows
    .flatMap((cells, i) => ({
      cells: Array.from(cells, (cell = '', k) => (isHidden(i, k) && isValue(cell) ? HIDDEN : cell)),
      line: i + 1,
    }))
    .filter(({ cells }) => cells.some(Boolean));
}
