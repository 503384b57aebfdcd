// From a fit to the bound that a paper would print: each coefficient in turn at its best, as a short fraction or a short decimal.

import { degreeOf, U, withU } from '../../../certificates/theorem/rate/half-line.js';
import { leading } from '../../../language/algebra/polynomial.js';
import { Ratio } from '../../../language/algebra/ratio.js';
import { expandedText } from '../../../language/algebra/text.js';
import { Num } from '../../../language/numbers/number.js';
import { ONE, Rational, reduced, roundTo, toDouble, ZERO } from '../../../language/numbers/rational.js';
import { fixing } from '../../engine/cone/cone.js';
import { Polisher } from '../../engine/cone/polish.js';
import type { Tick } from '../../engine/cone/reduce.js';
import { type ClaimProgram, valueOfAll } from '../../models/claim/program.js';
import { fractionText, ratioText } from '../../models/potential/text.js';
import type { Fit } from './fit.js';
import { RATES } from './settings.js';

/** level·rho^N + rest, where rest is a rational function of N, which is written u here. */
export interface Formula {
  readonly level: Rational;
  readonly rho: Rational;
  readonly rest: Ratio;
  readonly from: number;
  /** Whether the objective's weight is the square of the carried number. */
  readonly isSquare?: boolean;
}

export const powerText = (rho: Rational): string => {
  const base = fractionText(rho);
  return `${base.includes('/') ? `(${base})` : base}^N`;
};

function shortest(value: Ratio): string {
  const [factored, plain] = [ratioText(value, 'N'), expandedText(value).replaceAll('u', 'N')];
  return plain.length < factored.length ? plain : factored;
}

export function formulaText({ level, rho, rest }: Formula): string {
  const power = level.isZero
    ? []
    : [level.minus(ONE).isZero ? powerText(rho) : `${fractionText(level)}*${powerText(rho)}`];
  // A floor is a term of its own.
  const floor =
    degreeOf(rest) === 0 && !rest.constant ? new Ratio(leading(rest.top), leading(rest.bottom)) : Ratio.ZERO;
  const terms = [rest.minus(floor), floor].flatMap((term) => (term.isZero ? [] : shortest(term)));
  return [...power, ...terms].join(' + ') || '0';
}

export const valueAtN = ({ level, rho, rest }: Formula, N: number): number =>
  toDouble(level) * toDouble(rho) ** N + toDouble(withU(rest, Ratio.of(N))?.constant ?? new Rational(10n ** 300n));

/** A function of the end's clock as a function of N, with each carried number at the least that it has grown to. */
export function inN({ question }: ClaimProgram, value: Ratio): Ratio {
  const { region } = question.end;
  const N = region.value('N').indeterminates[0];
  const lines = (question.loop?.growths ?? []).map(({ name, isFalling, power, line }) => {
    const least = region.value(line(question.loop?.outline.names.counter as string)).power(isFalling ? -power : power);
    return [region.indeterminates.named(name), least] as const;
  });
  return value.at(new Map(lines))?.at(new Map([[N, U]])) as Ratio;
}

/** `first` is what the leading coefficient is to be, if not its least. If `isSimple`, a short potential comes before the lower terms. */
export function settled(
  { program, face, rho, below }: Fit,
  tick: Tick,
  { first, isSimple }: { first?: Rational; isSimple?: boolean } = {},
): Formula | undefined {
  const { weight, offset, level, unit, question } = program;
  const { at = 0, tail = 0 } = question.loop?.outline ?? {};
  const polisher = new Polisher(program, face, tick, below !== undefined);
  const values = new Map<number, Ratio>();
  const settle = (unknown: number, side: 'up' | 'down', digits: number, value?: Rational): void => {
    values.set(
      unknown,
      Ratio.of(
        value && polisher.narrow([fixing(unknown, value, unit)]) ? value : polisher.settle(unknown, side, digits),
      ),
    );
  };
  const [top, ...lower] = [...offset.toReversed().map(([unknown]) => unknown), ...(level === undefined ? [] : [level])];
  settle(top, 'up', RATES.digits, first);
  // A carried number's own power is the weight that papers have, if it will do.
  const least = question.loop?.growths.length && weight[1] && question.inverted(weight[1][1]);
  const edge = least ? least.at(new Map(least.indeterminates.map((x) => [x, Ratio.ZERO])))?.negated() : undefined;
  const plain = edge && weight.length === 3 ? [edge.power(2), edge.plus(edge)] : [];
  const rows = plain.flatMap(({ constant }, j) => (constant ? [fixing(weight[j][0], constant, unit)] : []));
  const isPlain = rows.length > 0 && polisher.narrow(rows);
  if (isSimple && !isPlain) polisher.drop(program.potential.toReversed());
  // Beside a floor, the next term is the one that a reader looks at.
  const isFloor = offset.length >= weight.length;
  for (const unknown of lower) settle(unknown, 'up', isFloor ? RATES.digits : RATES.lowerDigits);
  // A carried number is only bounded by a line, so a second digit would tell nothing there.
  for (const [j, [unknown]] of [...weight.entries()].reverse())
    if (isPlain) values.set(unknown, plain[j] ?? Ratio.ONE);
    else settle(unknown, 'down', RATES.lowerDigits - Math.sign(question.loop?.growths.length ?? 0));
  const [O, W] = [offset, weight].map((all) => inN(program, valueOfAll(all, values)));
  if (W.isZero || [O, W].some(({ indeterminates }) => indeterminates.some((x) => !U.indeterminates.includes(x))))
    return undefined;
  const own = level === undefined ? ZERO : (values.get(level)?.constant as Rational);
  const scaled = reduced(own.times(new Num(rho).toWholePower(BigInt(-at - tail)).exact));
  const formula = {
    level: scaled.denominator <= 1000n ? scaled : roundTo(scaled, RATES.digits, 'up'),
    rho,
    rest: O.over(W),
    from: Math.max(1, at + tail),
  };
  const isSteep =
    level === undefined && valueAtN(formula, formula.from) > RATES.steep * valueAtN(formula, formula.from + 1);
  return { ...formula, isSquare: isPlain, from: formula.from + Number(isSteep) };
}
