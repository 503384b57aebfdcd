import { invalid, PepcertError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** What to say of a file that is not text, by how it starts. */
const BINARY_FORMATS: readonly [signature: RegExp, name: string, remedy?: string][] = [
  [/^PK\x03\x04/, 'a workbook or other zip archive'],
  [/^\xD0\xCF\x11\xE0/, 'an old Excel workbook', '.xlsx or CSV'],
  [/^\x93NUMPY/, 'a NumPy .npy file'],
  [/^MATLAB [57]\.\d MAT/, 'a MATLAB .mat file'],
  [
    /^(?:[\0\n\x14\x1E(2]\0\0\0[^\0].\0\0[^\0].\0\0\0\0\0\0|\0\0\x03[\xE8\xF2]\0\0)/s,
    'a version 4 .mat file',
    "a later version, with save('steps.mat', 'h', '-v7')",
  ],
  [/^\x89HDF/, 'an HDF5 file, such as .h5 or .jld2', 'CSV or .npy'],
  [/^\x80[\x02-\x05]/, 'a Python pickle, which is never unpacked', 'CSV or .npy'],
  [/^\x1F\x8B/, 'a gzip archive'],
  [/^(?:BZh\d1AY|\xFD7zXZ|\(\xB5\/\xFD)/, 'compressed, and not with gzip', 'it was before that'],
  [/^(?:PAR1|ARROW1|RD[AX]\d\n|X\n\0\0)/, 'a Parquet, Arrow or R data file', 'CSV'],
  [/^%PDF-/, 'a PDF file'],
  [/^\x89PNG|^\xFF\xD8\xFF/, 'a picture'],
];

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Node 20's decoder does not know the difference. */
const WINDOWS_1252 = '€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ';

export function bytesOrText(input: unknown): string | Uint8Array {
  const given = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof given !== 'string' && !(given instanceof Uint8Array)) throw invalid('the input must be text or bytes');
  checkFileSize(given.length);
  return given;
}

/** No problem file is larger. */
const MOST_SNIFFED_BYTES = 2 ** 20;

/** Whether a file has the one statement that every problem has, in any encoding. */
export const looksLikeProblem = (bytes: Uint8Array): boolean =>
  /^[ \t]*maximi[sz]e\b/m.test(
    new TextDecoder().decode(bytes.subarray(0, MOST_SNIFFED_BYTES).filter((byte) => byte !== 0)),
  );

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new PepcertError('limit', `the file is above the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
}

/** A file's text, from UTF-8, UTF-16 or a Windows code page, with plain line ends and no byte-order mark. */
export function decode(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : decodeBytes(input);
  checkPieces(text);
  if (text.includes('\0')) throw invalid('this is not a text file; save it as CSV or JSON, in UTF-8 or UTF-16');
  return text
    .replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, '\n')
    .replace(/[\uFEFF\u200B]/g, '')
    .replaceAll('\x1A', '');
}

/** A short file can still ask for more cells than memory holds. */
function checkPieces(text: string): void {
  if (text.length <= LIMITS.filePieces) return;
  const piece = /[,;&|\t\n[({"]|[^\s,;&|[({"]+/g;
  for (let count = 0; piece.test(text); count++) {
    if (count > LIMITS.filePieces)
      throw new PepcertError('limit', `the file is above the limit of ${LIMITS.filePieces} numbers and separators`);
  }
}

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 16));

export const binaryFormat = (bytes: Uint8Array): (typeof BINARY_FORMATS)[number] | undefined =>
  BINARY_FORMATS.find(([signature]) => signature.test(headOf(bytes)));

function decodeBytes(bytes: Uint8Array): string {
  const head = headOf(bytes);
  const [, name, remedy = 'text'] = binaryFormat(bytes) ?? [];
  if (name) throw invalid(`this is ${name}; save it as ${remedy}`);
  // Without a mark, UTF-16 shows in the zero byte of its first character.
  const wide =
    head.startsWith('\xFF\xFE') || bytes[1] === 0
      ? 'utf-16le'
      : head.startsWith('\xFE\xFF') || bytes[0] === 0
        ? 'utf-16be'
        : undefined;
  try {
    return new TextDecoder(wide ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (wide) throw invalid('this is not a text file, or its UTF-16 is damaged; save it as CSV or JSON');
    // Numbers are ASCII in every code page, so a wrong guess can only garble a title.
    return new TextDecoder('windows-1252')
      .decode(bytes)
      .replace(/[\x80-\x9F]/g, (mark) => WINDOWS_1252[mark.charCodeAt(0) - 0x80]);
  }
}
