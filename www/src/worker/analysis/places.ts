// Two ways to lay rows along a line so that those of like classes are near. A class's place is the mean of its rows'.
import type { ByRow } from "../data/series.ts";
import type { Labels } from "./labels.ts";

/** Some rows of each class, in order, by the class's id. */
export type Members = Map<number, number[]>;

const POWER_STEPS = 8;
const NEARLY = 0.8;
const GROUP_WIDTH = 0.4;

/** Passes over gaps, and gives 0 if there is nothing else. */
function mean<Item>(items: Item[], numberOf: (item: Item) => number): number {
  let [average, count] = [0, 0];
  for (const item of items) {
    const value = numberOf(item);
    if (!Number.isNaN(value)) average += value / ++count - average / count;
  }
  return average;
}

const dot = (a: number[], b: number[]) => a.reduce((sum, value, at) => sum + value * (b[at] as number), 0);

/** By value, or with several channels along the first principal component of the classes' standardised means. */
export function placeByValues(members: Members, channels: ByRow[]): ByRow {
  const classes = [...members.values()];
  const all = classes.flat();
  const scores = channels.map((valueAt): ByRow => {
    const centre = mean(all, valueAt);
    const spread = mean(all, (row) => Math.abs(valueAt(row) - centre));
    return (row) => (valueAt(row) - centre) / spread || 0;
  });
  const centres = classes.map((rows) => ({ size: rows.length, at: scores.map((scoreAt) => mean(rows, scoreAt)) }));
  let axis = channels.map((_, place) => 1 / (place + 1));
  for (let step = 0; step < POWER_STEPS; step++) {
    const pulls = centres.map(({ size, at }) => size * dot(at, axis));
    const next = axis.map((_, place) =>
      dot(
        pulls,
        centres.map(({ at }) => at[place] as number),
      ),
    );
    axis = next.map((weight) => weight / Math.hypot(...next) || 0);
  }
  return (row) =>
    dot(
      axis,
      scores.map((scoreAt) => scoreAt(row)),
    );
}

/**
 * By the segment where the class is most at home: the first in which it is nearly as common as in any. So a rhythm that
 * returns has the same colours. The classes of one segment lie side by side, with a gap before the next segment's.
 */
export function placeByHome(members: Members, labels: Labels): ByRow {
  const countsOf = (rows: number[]) => {
    const counts = new Map<number, number>();
    for (const segment of rows.map((row) => labels.changesBefore(row + 1)))
      counts.set(segment, (counts.get(segment) ?? 0) + 1);
    return counts;
  };
  const lengths = countsOf([...members.values()].flat());
  const homes = new Map<number, number[]>();
  for (const [id, rows] of members) {
    const shares = [...countsOf(rows)].map(([segment, count]) => ({
      segment,
      share: count / (lengths.get(segment) as number),
    }));
    const most = shares.reduce((top, { share }) => Math.max(top, share), 0);
    const home = shares.find(({ share }) => share >= NEARLY * most)?.segment ?? 0;
    homes.set(home, [...(homes.get(home) ?? []), id]);
  }
  const groups = [...homes].sort(([a], [b]) => a - b).map(([, ids]) => ids);
  const places = new Map(
    groups.flatMap((ids, group) => ids.map((id, nth) => [id, group + (GROUP_WIDTH * nth) / ids.length])),
  );
  return (row) => places.get(labels.classAt(row)) ?? groups.length;
}
