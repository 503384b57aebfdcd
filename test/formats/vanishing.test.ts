// Cells that a reader could lose, so that the bound would be for another method.
import { readFileSync } from 'node:fs';
import * as xlsx from '@e965/xlsx';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSteps } from '../../src/index.js';

const file = (name) => readFileSync(new URL(`../fixtures/misread-steps/${name}`, import.meta.url));
const lastSteps = (input) => readSteps(input).steps.map((row) => row.at(-1));

test.each([
  ['narrow-column.tsv', /row 1, column 3.*widen/],
  ['error-cell.txt', /row 2, column 1.*#N\/D/],
  ['calc-error.txt', /row 2, column 1.*502/],
  ['empty-step-column.csv', /"step".*empty/],
  ['missing-step.csv', /row 3.*empty \(line 4\)/],
])('%s is refused with its place', (name, place) => expect(() => readSteps(file(name))).toThrow(place));

const SPOILT =
  `#N/A #N/D #N/B #NV #I/T #Н/Д #Δ/Υ #YOK #HIÁNYZIK #SAKNAS! #¡VALOR! #¿NOMBRE? #ЗНАЧ! #ДЕЛ/0! #DZIEL/0! #ÉRTÉK! #名前?
  #ΔΙΑΙΡ./0! #GETTING_DATA Err:502 Fehler:522 ## ### ########`.split(/\s+/);

test('a spoilt cell is refused wherever it is in a row or a column', () => {
  for (const cell of [...SPOILT, '#NOM ?', 'Err :508'])
    for (const separator of ['\n', '\r\n', '\t', ',', ', ', ';', ' '])
      for (const at of [0, 1, 2, 3]) {
        const text = ['1.5', '2.5', '1.25', '1.75'].with(at, cell).join(separator);
        expect(() => readSteps(text), JSON.stringify(text)).toThrow(/row \d/);
      }
});

test.each([
  ['1.5\n#BRAK\n2', /row 2/],
  ['1.5\t#\t2', /column 2/],
  ['h\n###\n2', /line 2/],
  ['k,h,note\n1,1.5,a\n2,###,long step\n3,2,c', /line 3/],
  ['[1.5, #N/D, 2]', /column 2/],
  ...['k\tstep\n1\t\n2\t', 'k h\n1\n2\n3', 'h,k\n,1\n,2', ',h\n0,\n1,', 'step,lr\n1,\n2,', 'k;value\n1;\n2;'].map(
    (text) => [text, /is empty/],
  ),
  ['k\n1\n2\n3', /only columns of numbers are "k"/],
  ['loss,h\n0.5,\n0.25,', /"h".*empty/],
  ['k,h,loss\n1,,0.5\n2,,0.25', /"h".*empty/],
  ['1.5\n1.8\n0.05,0.3,1.7', /row 2 has 1 entry/],
  ['3/2\n0.21.8\n0.05, 0.3, 1+sqrt(2)/2', /row 2/],
  ['1.5\n1.8\n0.05 0.3 1.7\n1 1 1 1', /row 2 has 1 entry/],
  ['1.5\n1.8\n1.1\n0.5,0.3,1.7\n1.2', /row 4/],
])('%j is refused with its place', (text, place) => expect(() => readSteps(text)).toThrow(place));

test.each([
  '#####\n# steps\n#####\n1.5\n2.5',
  `${'#'.repeat(40)}\n1.5\n2.5`,
  '### Steps for N = 2\n1.5\n#\n2.5',
  '#OGM\n1.5 #LONG\n2.5 ## the last\n#END',
  '1.5\n#3.5\n2.5',
  'k,h,loss\n1,1.5,#N/D\n2,2.5,###',
  'h,note\n1.5,\n2.5,',
])('%j has the steps 1.5 and 2.5', (text) => expect(lastSteps(text)).toEqual([1.5, 2.5]));

test('a first step of 1, in the second column under a title, is no header', () =>
  expect(lastSteps('Silver,\n,1\n,2.5')).toEqual([1, 2.5]));

test('a gap in a column is skipped, and named', () => {
  const book = xlsx.utils.book_new();
  xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet([[1.5], [], [2], [1.2]]), 'h');
  for (const input of [file('blank-cell.txt'), xlsx.write(book, { type: 'buffer' })]) {
    expect(lastSteps(input)).toEqual([1.5, 2, 1.2]);
    expect(readSteps(input).notes).toEqual([expect.stringMatching(/^Line 2 /)]);
  }
  expect(readSteps('k,h\n1,1.5\n2,2.5\n3,').notes.join()).toMatch(/line 4/);
  for (const text of ['\n1.5\n# long\n2\n\n', '1.5\n\n2\n\n1.5\n\n3']) expect(readSteps(text).notes).toEqual([]);
});

test('the one row of a table that is short is the one blamed', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 3, max: 8 }),
      fc.nat(),
      fc.constantFrom(',', ', ', ' ', '\t', ';'),
      (N, pick, mark) => {
        const short = 2 + (pick % (N - 1));
        const rows = Array.from({ length: N }, (_, i) =>
          Array(i + 1 === short ? i : i + 1)
            .fill('0.25')
            .join(mark),
        );
        expect(() => readSteps(rows.join('\n'))).toThrow(`row ${short} `);
      },
    ),
    { seed: 1, numRuns: 60 },
  ));
