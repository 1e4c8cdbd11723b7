// Two ways to lay rows along a line so that those of like classes are near. A class's place is the mean of its rows'.
import type { ByRow } from "./analysis.ts";

/** Some rows of each class, in order, by the class's id. */
export type Members = Map<number, number[]>;

const POWER_STEPS = 8;
const AVERAGING_STEPS = 4;
const BLOCKS = 50;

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
 * By reciprocal averaging, as in correspondence analysis. Each class starts at the row where it first occurs. Then a
 * block of rows takes the mean place of its classes, and a class that of its blocks, so companions draw together.
 */
export function placeByCompany(members: Members): ByRow {
  const classes = [...members.values()];
  const first = classes.reduce((least, rows) => Math.min(least, rows[0] as number), Number.POSITIVE_INFINITY);
  const last = classes.reduce((most, rows) => Math.max(most, rows.at(-1) as number), first);
  const blockOf = (row: number) => Math.min(BLOCKS - 1, Math.floor((BLOCKS * (row - first)) / (last + 1 - first)));
  const occupants = Array.from({ length: BLOCKS }, (): number[] => []);
  for (const [nth, rows] of classes.entries()) for (const row of rows) occupants[blockOf(row)]?.push(nth);

  let places = classes.map((rows) => rows[0] as number);
  let placeOf: ByRow = () => 0;
  for (let step = 0; step < AVERAGING_STEPS; step++) {
    const blocks = occupants.map((block) => mean(block, (nth) => places[nth] as number));
    placeOf = (row) => blocks[blockOf(row)] ?? 0;
    places = classes.map((rows) => mean(rows, placeOf));
  }
  return placeOf;
}
