import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from 'd3-scale';
import type { Position } from './marks.js';
import { type Attributes, element, formula, label } from './svg.js';

export interface Axis {
  readonly title: string;
  /** The values that must fit. */
  readonly values: readonly number[];
  readonly isLog?: boolean;
  /** Whether only whole numbers may be ticks. */
  readonly isWhole?: boolean;
  /** Whether the title is a user's own text, in which an underscore is no subscript. */
  readonly isVerbatim?: boolean;
  /** Whether the axis ends at the values, with no room beyond. */
  readonly isFlush?: boolean;
  /** Otherwise, the share of their range that is left beyond them. */
  readonly room?: number;
  readonly ticks?: readonly number[];
  /** For an axis of places 0, 1, …, the number that each stands for. */
  readonly meanings?: readonly number[];
}

export const MARGIN = { left: 72, right: 18, top: 34, bottom: 46 };

type Scale = ScaleContinuousNumeric<number, number>;

function scaleOf({ values, isLog, isFlush, room: share = 0.08 }: Axis, range: Position): Scale {
  const warped = isLog ? values.map(Math.log10) : values;
  const [low, high] = warped.length > 0 ? [Math.min(...warped), Math.max(...warped)] : [0, 1];
  const isFlat = high - low <= 1e-7 * (isLog ? 1 : Math.abs(high));
  const room = isFlush ? 0 : isFlat ? (isLog ? 0.3 : Math.abs(high) || 1) : share * (high - low);
  const domain = [low - room, high + room];
  return isLog
    ? scaleLog(
        domain.map((power) => 10 ** power),
        range,
      )
    : scaleLinear(domain, range);
}

function ticksOf(scale: Scale, { isLog, isWhole }: Partial<Axis>): number[] {
  const all = scale.ticks(isLog ? 8 : 5).filter((tick) => !isWhole || Number.isInteger(tick));
  if (!isLog) return all;
  const leading = (digits: string): number[] => all.filter((tick) => digits.includes(tick.toExponential(0)[0]));
  return [leading('1'), leading('125')].find((ticks) => ticks.length >= 3) ?? all;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

const powerText = (exponent: number): string =>
  `10${String(exponent)
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])
    .replace('-', '⁻')}`;

function tickText(tick: number, asPower: boolean): string {
  const isShort = String(Number(tick.toPrecision(10))).length < 11;
  if (!asPower || tick === 0) return String(Number(tick.toPrecision(isShort ? 10 : 3))).replace('-', '−');
  const [mantissa, exponent] = Number(tick.toPrecision(4)).toExponential().split('e');
  const power = powerText(Number(exponent));
  return mantissa === '1' ? power : `${mantissa.replace('-', '−')}×${power}`;
}

/** Where each tick stands, and its text. */
export function tickLabels(scale: Scale, axis: Partial<Axis>): [at: number, text: string][] {
  const places = axis.ticks ?? ticksOf(scale, axis);
  const values = places.map((place) => axis.meanings?.[place] ?? place);
  const asPower = values.some((tick) => tick !== 0 && (Math.abs(tick) < 1e-3 || Math.abs(tick) >= 1e5));
  return places.map((place, k) => [scale(place), tickText(values[k], asPower)]);
}

/** Between the upright axis and its title. */
const TICK_ROOM = 42;

/** In Helvetica of 12 units. */
const tickWidth = (text: string): number =>
  [...text].reduce((sum, mark) => sum + (mark === '.' ? 3.4 : /[\d−×]/.test(mark) ? 6.8 : 4.2), 0);

/** Ticks that would reach the title give up a common power of ten, and what is still too wide is set smaller. */
function uprightTicks(
  scale: Scale,
  axis: Axis,
): { ticks: [at: number, text: string][]; factor: string; size?: number } {
  const widest = (labels: [number, string][]): number => Math.max(0, ...labels.map(([, text]) => tickWidth(text)));
  let [ticks, factor] = [tickLabels(scale, axis), ''];
  if (widest(ticks) > TICK_ROOM && !axis.isLog && !axis.meanings) {
    const places = axis.ticks ?? ticksOf(scale, axis);
    const exponent = Math.floor(Math.log10(Math.max(...places.map(Math.abs))));
    const scaled = places.map((place): [number, string] => [scale(place), tickText(place / 10 ** exponent, false)]);
    if (widest(scaled) < widest(ticks) && Math.abs(exponent) > 1) [ticks, factor] = [scaled, `×${powerText(exponent)}`];
  }
  return { ticks, factor, ...(widest(ticks) > TICK_ROOM && { size: (12 * TICK_ROOM) / widest(ticks) }) };
}

/** A longer title would run off the figure. */
const MOST_TITLE = 50;

const titleOf = ({ title, isVerbatim }: Axis, attributes: Attributes): string =>
  (isVerbatim ? label : formula)(attributes, title.length > MOST_TITLE ? `${title.slice(0, MOST_TITLE - 1)}…` : title);

/** A pair of labelled axes, within a box whose top left corner is (`left`, 0). */
export class Panel {
  readonly x: Scale;
  readonly y: Scale;

  constructor(
    left: number,
    width: number,
    height: number,
    private readonly across: Axis,
    private readonly up: Axis,
  ) {
    this.x = scaleOf(across, [left + MARGIN.left, left + width - MARGIN.right]);
    this.y = scaleOf(up, [height - MARGIN.bottom, MARGIN.top]);
  }

  at(x: number, y: number): Position {
    return [this.x(x), this.y(y)];
  }

  frame(title: string, hasGrid = true): string {
    const [left, right] = this.x.range();
    const [bottom, top] = this.y.range();
    const rule = (x1: number, y1: number, x2: number, y2: number): string =>
      element('line', { x1, y1, x2, y2, stroke: hasGrid ? '#e6e6e6' : '#444' });
    const middle = { 'text-anchor': 'middle', 'font-size': 13 };
    const { ticks, factor, size } = uprightTicks(this.y, this.up);
    return [
      ...tickLabels(this.x, this.across).map(
        ([x, text]) =>
          rule(x, hasGrid ? top : bottom + 3, x, bottom) + label({ x, y: bottom + 16, 'text-anchor': 'middle' }, text),
      ),
      ...ticks.map(
        ([y, text]) =>
          rule(left, y, hasGrid ? right : left - 3, y) +
          label({ x: left - 6, y: y + 4, 'text-anchor': 'end', 'font-size': size }, text),
      ),
      ...(factor ? [label({ x: left, y: top - 3, 'font-size': 11 }, factor)] : []),
      element('rect', { x: left, y: top, width: right - left, height: bottom - top, fill: 'none', stroke: '#444' }),
      formula({ x: (left + right) / 2, y: top - 12, ...middle }, title),
      titleOf(this.across, { x: (left + right) / 2, y: bottom + 36, ...middle }),
      titleOf(this.up, { transform: `translate(${left - 56} ${(top + bottom) / 2}) rotate(-90)`, ...middle }),
    ].join('\n');
  }
}
