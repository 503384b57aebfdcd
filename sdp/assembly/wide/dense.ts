// The kernels of ../matrix.ts and ../vector.ts in double-double, with the same arguments.
import { PANEL } from '../matrix';
import { addProduct, clear, divide, LOW, low, lowAt, productRests, put, sumErrors, total } from './number';

/** Any length will do. The small part is left in `low`. */
export function dot(x: usize, y: usize, length: usize): f64 {
  let highs = f64x2.splat(0);
  let lows = highs;
  const end = (length & ~1) << 3;
  for (let k: usize = 0; k < end; k += 16) {
    const a = v128.load(x + k);
    const b = v128.load(y + k);
    const product = f64x2.mul(a, b);
    const sum = f64x2.add(highs, product);
    const rest = productRests(a, v128.load(x + k, LOW), b, v128.load(y + k, LOW));
    lows = f64x2.add(lows, f64x2.add(sumErrors(highs, product, sum), rest));
    highs = sum;
  }
  if ((length & 1) === 0) return total(highs, lows);
  // A test for this inside the loop would cost a fifth of its time.
  const a = v128.load64_zero(x + end);
  const b = v128.load64_zero(y + end);
  const product = f64x2.mul(a, b);
  const sum = f64x2.add(highs, product);
  const rest = productRests(a, v128.load64_zero(x + end, LOW), b, v128.load64_zero(y + end, LOW));
  return total(sum, f64x2.add(lows, f64x2.add(sumErrors(highs, product, sum), rest)));
}

function mixWide(out: usize, a: f64, x: usize, b: f64, bLow: f64, y: usize, length: usize): void {
  const as = f64x2.splat(a);
  const bs = f64x2.splat(b);
  for (let k: usize = 0; k < length << 3; k += 16) {
    const first = f64x2.mul(as, v128.load(x + k));
    const second = f64x2.mul(bs, v128.load(y + k));
    const sum = f64x2.add(first, second);
    let rest = productRests(as, f64x2.splat(0), v128.load(x + k), v128.load(x + k, LOW));
    rest = f64x2.add(rest, productRests(bs, f64x2.splat(bLow), v128.load(y + k), v128.load(y + k, LOW)));
    rest = f64x2.add(rest, sumErrors(first, second, sum));
    const high = f64x2.add(sum, rest);
    v128.store(out + k, high);
    v128.store(out + k, sumErrors(sum, rest, high), LOW);
  }
}

export function mix(out: usize, a: f64, x: usize, b: f64, y: usize, length: usize): void {
  mixWide(out, a, x, b, 0, y, length);
}

function subtractDot(at: usize, x: usize, y: usize, length: usize): void {
  const high = dot(x, y, length);
  addProduct(at, high, low, -1, 0);
}

export function apply(out: usize, a: usize, stride: usize, n: usize, x: usize): void {
  for (let i: usize = 0; i < n; i++) {
    const high = dot(a + i * stride, x, n);
    put(out + (i << 3), high, low);
  }
}

/** Entries `from` to `n` of x = L⁻¹x, where those before are zero. */
function substitute(l: usize, stride: usize, from: usize, n: usize, x: usize): void {
  for (let i = from; i < n; i++) {
    subtractDot(x + (i << 3), l + i * stride + (from << 3), x + (from << 3), i - from);
    divide(x + (i << 3), l + i * stride + (i << 3));
  }
}

export function solveLower(l: usize, stride: usize, n: usize, x: usize): void {
  substitute(l, stride, 0, n, x);
}

export function solveUpper(l: usize, stride: usize, n: usize, x: usize): void {
  for (let i = n; i-- > 0; ) {
    const at = x + (i << 3);
    divide(at, l + i * stride + (i << 3));
    const high = load<f64>(at);
    const rest = lowAt(at);
    mixWide(x, 1, x, -high, -rest, l + i * stride, i);
    put(at, high, rest);
  }
}

export function multiply(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  first: usize,
  last: usize,
  columns: usize,
  inner: usize,
  lowerOnly: bool,
): void {
  for (let i = first; i < last; i++) {
    clear(c + i * cStride, columns << 3);
    const end = lowerOnly ? i + 1 : columns;
    for (let j: usize = 0; j < end; j++) {
      const high = dot(a + i * aStride, b + j * bStride, inner);
      put(c + i * cStride + (j << 3), high, low);
    }
  }
}

export function factorPanel(a: usize, stride: usize, n: usize, panel: usize, from: usize, to: usize): bool {
  for (let i = from; i < min(n, to); i++) {
    const row = a + i * stride;
    for (let j = panel; j < min(i, panel + PANEL); j++) {
      subtractDot(row + (j << 3), a + j * stride, row, j);
      divide(row + (j << 3), a + j * stride + (j << 3));
    }
    if (from !== panel) continue;
    const pivot = row + (i << 3);
    subtractDot(pivot, row, row, i);
    const root = Math.sqrt(load<f64>(pivot));
    if (!(root > 0 && root < Infinity)) return false;
    // One step of Newton's method doubles the digits of the root.
    addProduct(pivot, -root, 0, root, 0);
    put(pivot, root, load<f64>(pivot) / (2 * root));
    clear(pivot + 8, (n - i - 1) << 3);
  }
  return true;
}

export function invertFactor(w: usize, l: usize, stride: usize, n: usize): void {
  clear(w, n * stride);
  for (let i: usize = 0; i < n; i++) {
    store<f64>(w + i * stride + (i << 3), 1);
    substitute(l, stride, i, n, w + i * stride);
  }
}

export function symmetrise(a: usize, stride: usize, n: usize, lower: f64, upper: f64): void {
  for (let i: usize = 0; i < n; i++) {
    for (let j: usize = 0; j < i; j++) {
      const below = a + i * stride + (j << 3);
      const above = a + j * stride + (i << 3);
      // The weights are 0, ½ or 1, so these products are exact.
      put(below, lower * load<f64>(below), lower * lowAt(below));
      addProduct(below, upper, 0, load<f64>(above), lowAt(above));
      put(above, load<f64>(below), lowAt(below));
    }
  }
}
