// What there is to draw in a problem file's case: its paths, its single points, and its functions, sets and operators.

import type { CaseHistory } from '../../analysis/case/history.js';
import type { ProblemStatement } from '../../analysis/problem/statement.js';
import type { ProblemInstance, WorstMember, WorstSample } from '../../analysis/problem/worst-case.js';

export type Case = ProblemInstance & ProblemStatement;
export type Point = readonly number[];

export interface Path {
  readonly name: string;
  readonly points: readonly { readonly index: number; readonly at: Point }[];
}

export interface Single {
  readonly name: string;
  readonly at: Point;
  readonly isSolution: boolean;
}

export interface Drawn extends WorstMember {
  readonly name: string;
  readonly samples: readonly WorstSample[];
  /** Whether it is called at what an operator gives, as g is in g(Kx), so that the iterates are not its points. */
  readonly isComposed: boolean;
}

export interface Scene {
  /** The first is the one that the objective measures, if it measures any. */
  readonly paths: readonly Path[];
  readonly singles: readonly Single[];
  readonly measured: CaseHistory['measured'];
  readonly members: readonly Drawn[];
}

const MOST_PATHS = 3;
const MOST_SINGLES = 6;
/** What a minimiser or a fixed point tends to be called. It only decides a point's mark. */
const SOLUTION = /.s$|star|opt/;

/** Names such as x[0], x[1], … make a path, and so does a plain name that a loop changes. */
function familiesOf({ vectors, history }: Case): Map<string, Path['points']> {
  const families = new Map<string, Path['points']>();
  const add = (name: string, index: number, at: Point): unknown =>
    families.set(name, [...(families.get(name) ?? []), { index, at }]);
  for (const [name, at] of Object.entries(vectors)) {
    const [, family, index, rest] = /^([^[]+)\[(-?\d+)((?:\]\[|, ).+)?\]$/.exec(name) ?? [];
    if (family) add(`${family}[k${rest ?? ''}]`, Number(index), at);
  }
  return new Map([...families, ...Object.entries(history?.paths ?? {})]);
}

export function sceneOf(found: Case): Scene {
  const { vectors, samples, objective, members, history } = found;
  const called = Object.values(samples).flatMap((list) => list.map(({ x }) => x));
  const measured = history?.measured ?? [];
  const reach = Math.max(0, ...called.map((x) => Math.hypot(...x)));
  const isAmong = (points: readonly Point[], at: Point): boolean =>
    points.some((x) => x.every((entry, d) => Math.abs(entry - at[d]) <= 1e-9 * reach));
  const stem = (name: string): string => name.split('[')[0];
  const words: readonly string[] = objective.match(/[\p{L}_][\p{L}\p{N}_′]*/gu) ?? [];
  const isMeasured = (name: string): boolean =>
    [...words, ...measured.map((own) => stem(own.name))].includes(stem(name));
  const share = ({ points }: Path, among: readonly Point[]): number =>
    points.filter(({ at }) => isAmong(among, at)).length / points.length;
  const families = Array.from(familiesOf(found), ([name, points]) => ({
    name,
    points: points.toSorted((a, b) => a.index - b.index),
  }));
  // Work that was stopped early has no history, and then only the calls tell points from gradients and sums.
  const isIterate = (path: Path): boolean =>
    history ? history.iterates.includes(stem(path.name)) : share(path, called) > 0.5;
  const isCopy = (path: Path, other: Path): boolean =>
    share(
      path,
      other.points.map(({ at }) => at),
    ) === 1;
  const rank = ({ name }: Path): number => 2 * Number(isMeasured(name)) + Number(name.includes('['));
  const paths = families
    .filter((path) => path.points.length > 1 && isIterate(path))
    .sort((a, b) => rank(b) - rank(a))
    .filter((path, k, all) => isMeasured(path.name) || !all.slice(0, k).some((other) => isCopy(path, other)))
    .slice(0, MOST_PATHS);
  const onPaths = paths.flatMap(({ points }) => points.map(({ at }) => at));
  const singles = Object.entries(vectors)
    .map(([name, at]) => ({ name, at, isSolution: SOLUTION.test(name) }))
    .filter(
      ({ name, at, isSolution }) =>
        !name.includes('[') &&
        !families.some((path) => path.name === name && path.points.length > 1) &&
        (isAmong(called, at) || measured.some((own) => own.name === name)) &&
        (isSolution || !isAmong(onPaths, at)),
    )
    .slice(0, MOST_SINGLES);
  const isComposed = (name: string): boolean => {
    const images = Object.entries(samples).flatMap(([other, own]) =>
      other !== name && members?.[other]?.kind === 'operator' ? own.map(({ g }) => g) : [],
    );
    const own = samples[name].map(({ x }) => x);
    return (
      own.every((x) => isAmong(images, x)) &&
      !own.every((x) => isAmong([...onPaths, ...singles.map(({ at }) => at)], x))
    );
  };
  // The samples of an adjoint are no member of their own.
  const drawn = Object.entries(samples).flatMap(([name, own]): Drawn[] =>
    own.length === 0 || (members && !members[name])
      ? []
      : [
          {
            name,
            samples: own,
            isComposed: isComposed(name),
            kind: own[0].f === undefined ? 'operator' : 'function',
            ...members?.[name],
          },
        ],
  );
  // A solution has its own mark.
  const ringed = measured.filter(({ name }) => !singles.some((own) => own.isSolution && own.name === name));
  return { paths, singles, measured: ringed, members: drawn };
}
