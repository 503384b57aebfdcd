// A rate that is proved for every N, over the worst case at some.
import type { ComparisonEntry } from '../analysis/compare.js';
import type { RateFormula, RateStatement } from '../analysis/rate/statement.js';
import { parametersText } from '../formats/inequality.js';
import { isAboutZero } from '../formats/numbers.js';
import { estimateLines } from '../formats/results/evidence.js';
import { evaluate } from '../methods/scalar.js';
import { column, lineKey, markKey, WIDTH } from './column.js';
import { CROSS, marker, polyline, type Style, seriesStyle } from './marks.js';
import { MARGIN, Panel } from './panel.js';

const HEIGHT = 300;
const PROVED: Style = { colour: '#000000', width: 1.6 };
const WORST: Style = { ...seriesStyle(0), isHollow: true };

/** A sublinear rate is straight on log axes, and a linear one on semilog axes. `entries` are for the same problem, and not empty. */
export function plotRate(rate: RateStatement & RateFormula, entries: readonly ComparisonEntry[], title = ''): string {
  const { formula, from, rho, objective, assumptions } = rate;
  const last = Math.max(...entries.map(({ N }) => N));
  const proved = Array.from({ length: last - from + 1 }, (_, k) => {
    const N = from + k;
    return { N, upper: evaluate(formula.replaceAll('N', `(${N})`), 'the rate') };
  });
  const values = [...proved, ...entries].map(({ upper }) => upper).filter(Number.isFinite);
  const isLog = values.every((value) => value > 0);
  const panel = new Panel(
    0,
    WIDTH,
    HEIGHT,
    { title: 'iterations N', values: [from, last], isLog: isLog && rho === undefined && from > 0, isWhole: true },
    { title: objective.length > 32 ? 'objective' : objective, values, isLog, isVerbatim: true },
  );
  const isMet = (entry: ComparisonEntry): boolean => entry.status === 'optimal' && !isAboutZero(entry);
  const marks = entries.map((entry) =>
    marker(
      [panel.x(entry.N), Number.isFinite(entry.upper) ? panel.y(entry.upper) : MARGIN.top],
      isMet(entry) ? WORST : CROSS,
    ),
  );
  const isTight = entries.every(({ problem }) => problem?.sharp !== false);
  const keys = [
    lineKey(`proved for every N ≥ ${from}`, PROVED),
    markKey(isTight ? 'tight worst case' : 'bound for that N, perhaps not tight', WORST),
    ...(entries.every(isMet) ? [] : [markKey('not optimal', CROSS)]),
  ];
  const lines = [
    `${objective} ≤ ${formula}`,
    parametersText([rate]).join(', '),
    assumptions.length > 0 ? 'It rests on hidden assumptions.' : '',
    ...estimateLines(entries),
  ];
  const curve = polyline(
    proved.map(({ N, upper }) => panel.at(N, upper)),
    PROVED,
  );
  return column({ title, lines, isVerbatim: true }, [
    { height: HEIGHT, parts: [panel.frame(''), curve, ...marks], keys },
  ]);
}
