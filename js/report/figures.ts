// The plain figures that sentences and plots quote. Each passes over missing values, and is NaN if there are too few.

export type Numbers = ArrayLike<number>;

/** Figures that differ by a smaller share than this are the same. */
export const ROUNDING = 1e-12;

/** The points from `start` up to, but not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** What `at` gives for each point of a range, where that is a number. */
export function gather({ start, end }: Range, at: (index: number) => unknown): Float64Array {
  const found = new Float64Array(Math.max(0, end - start));
  let count = 0;
  for (let index = start; index < end; index++) {
    const value = at(index);
    if (Number.isFinite(value)) found[count++] = value as number;
  }
  return found.subarray(0, count);
}

export const sortedIn = (values: Numbers, range: Range) => gather(range, (index) => values[index]).sort();

/** How far each value is above the one `lag` points before it. */
export function differences(values: Numbers, { start, end }: Range, lag = 1): Float64Array {
  return gather({ start: start + lag, end }, (at) => (values[at] ?? Number.NaN) - (values[at - lag] ?? Number.NaN));
}

export function quantile(sorted: Numbers, share: number): number {
  const place = (sorted.length - 1) * share;
  const [below = Number.NaN, above = Number.NaN] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}

export function mean(values: Numbers): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum / values.length;
}

/** The mean distance from the mean. */
export function meanDeviation(values: Numbers): number {
  const centre = mean(values);
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += Math.abs(values[at] - centre);
  return sum / values.length;
}

/** Of two lists of one length, with nothing missing. */
export function covariance(xs: Numbers, ys: Numbers): number {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  let sum = 0;
  for (let at = 0; at < xs.length; at++) sum += (xs[at] - meanX) * (ys[at] - meanY);
  return sum / (xs.length - 1);
}

export const variance = (values: Numbers) => covariance(values, values);

/** The values of two series at the points where both have one. */
export function paired(xs: Numbers, ys: Numbers, range: Range): [Float64Array, Float64Array] {
  const where = (one: Numbers, other: Numbers) => gather(range, (at) => Number.isFinite(other[at]) && one[at]);
  return [where(xs, ys), where(ys, xs)];
}

/** A range cut into as many whole blocks of `length` points as fit. The length need not be whole. */
export function blocksOf({ start, end }: Range, length: number): Range[] {
  const edge = (nth: number) => start + Math.round(nth * length);
  return Array.from({ length: Math.floor((end - start) / length) }, (_, nth) => ({
    start: edge(nth),
    end: edge(nth + 1),
  }));
}

/** The first place in a list from which `holds` is true of every item, or its length. */
export function firstWhere<Item>(items: ArrayLike<Item>, holds: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const firstFrom = (times: Numbers, time: number) => firstWhere(times, (one) => one >= time);
