// The course of one channel's level, net of its cycle, as a plot shows it.
import { differences, gather, type Numbers, quantile, type Range, sortedIn } from "../figures.js";
import type { SeriesResult } from "../types.js";

/** A level counts as held once it has this many points. */
const SHORTEST_STAY = 5;
/** A move is beyond doubt at this many standard errors. */
const CLEAR = 5;
/** The median size of the difference of two normal values, in standard deviations. */
const MEDIAN_DIFFERENCE = 0.954;
/** The noise is measured on at most this many points. */
const NOISE_POINTS = 1000;

/** A level's move. */
export interface Levels {
  from: number;
  to: number;
  /** How far `from`, which comes from a fit, lies from the values just before. */
  doubt?: number;
}

/** Each value of a `channel`, less what its cycle adds there. */
export function netOfCycle({ channels, cycles, fitted }: SeriesResult, channel: number): Numbers {
  const values = channels[channel].values as Numbers;
  if (!fitted || !cycles.some((cycle) => cycle.channel === channel)) return values;
  return Float64Array.from(values, (value, at) => value - (fitted.cycle[at * channels.length + channel] || 0));
}

/** The standard deviation of the noise towards the end of a `range`. */
export function noiseIn(values: Numbers, { start, end }: Range): number {
  const moves = differences(values, { start: Math.max(start, end - NOISE_POINTS), end });
  return quantile(moves.map(Math.abs).sort(), 0.5) / MEDIAN_DIFFERENCE || 0;
}

/** The median of the later half of a `range`. */
export function levelIn(values: Numbers, range: Range): number {
  const present = gather(range, (at) => values[at]);
  return quantile(present.subarray(present.length >> 1).sort(), 0.5);
}

/** How much of a move is left at a `level`: 1 is all, and 0 is none or too little to tell. Below 0 it has overshot. */
export function shareLeft({ from, to, doubt = 0 }: Levels, level: number, noise: number): number {
  const move = Math.abs(to - from);
  const tolerance = Math.min(move / 3, doubt + Math.max(1.5 * noise, move / 25));
  return Math.abs(level - from) <= tolerance ? 0 : (level - from) / (to - from);
}

/**
 * Where a move is undone for the rest of a `range`, if it is, and the level then. That is the split which leaves the
 * most points before it away from the old level, and the most after it as near to that as the noise lets one tell.
 */
export function returnIn(values: Numbers, range: Range, levels: Levels): { index: number; level: number } | undefined {
  const { from, to } = levels;
  const [move, noise] = [Math.abs(to - from), noiseIn(values, range)];
  const edge = from + Math.sign(to - from) * Math.min(move / 2, Math.max(2 * noise, move / 10));
  let [lead, most, index] = [0, 0, range.start];
  for (let at = range.start; at < range.end; at++) {
    lead += Math.sign((values[at] - edge) * (to - from)) || 0;
    if (lead > most) [most, index] = [lead, at + 1];
  }
  const rest = { start: index, end: range.end };
  const count = sortedIn(values, rest).length;
  if (count < SHORTEST_STAY) return undefined;
  const level = levelIn(values, rest);
  const isClear = Math.abs(level - to) * Math.sqrt(count / 2) >= CLEAR * noise;
  return isClear && shareLeft(levels, level, noise) <= 0 ? { index, level } : undefined;
}

/** Where a move began that holds at the end of a `range`, if the level was at its old one until then. */
export function departureIn(values: Numbers, { start, end }: Range, levels: Levels): number | undefined {
  const backwards = Float64Array.from({ length: end - start }, (_, age) => values[end - 1 - age]);
  const back = returnIn(backwards, { start: 0, end: backwards.length }, levels);
  const isOld = back && back.index > 0 && shareLeft(levels, back.level, noiseIn(values, { start, end })) === 0;
  return isOld ? end - back.index : undefined;
}
