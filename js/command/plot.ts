// A small plot in half blocks. Each column is a band, so that spread shows as well as level.
import { firstFrom, mean, type Numbers, quantile, type Range, sortedIn } from "../report/figures.js";
import type { SeriesChannel, SeriesResult } from "../report/types.js";
import { formatNumber } from "../report/words/numbers.js";
import { formatPlace, usualGap } from "../report/words/times.js";
import { styled } from "./terminal.js";

interface Mark {
  index: number;
  label: string;
}

type Band = [low: number, high: number];

const HEIGHT = 4;
const [NARROWEST, WIDEST] = [20, 72];
/** Past this ratio of highest to lowest, one burst would flatten all the rest. */
const LOG_RATIO = 30;
/** By whether the upper half is filled, and the lower. */
const BLOCKS = [" ▄", "▀█"];

/** Earlier marks win where two would overlap. */
export function plot(
  channel: SeriesChannel,
  { time, timeZone }: SeriesResult,
  range: Range,
  marks: Mark[],
): { title: string; lines: string[] } {
  const { title, values, isShare } = numbersOf(channel, marks[0]?.index ?? range.start);
  const width = Math.max(NARROWEST, Math.min(WIDEST, (process.stdout.columns || 80) - 16));
  const columns = columnsOf(range, time, width);
  const bands = columns.map((column): Band => {
    const sorted = sortedIn(values, column);
    // A share has no spread to show. Otherwise the middle 80% keeps spikes from flattening the plot.
    const share = sorted.length < 10 ? 0.5 - (sorted.length - 1) / 25 : 0.1;
    return isShare ? [mean(sorted), mean(sorted)] : [quantile(sorted, share), quantile(sorted, 1 - share)];
  });
  const ends = bands.flat().filter(Number.isFinite);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (ends.length === 0) return { title, lines: [] };

  const isLog = !isShare && low > 0 && high > LOG_RATIO * low;
  const heightOf = (value: number) => (isLog ? Math.log(value / low) : value - low);
  const levelOf = (value: number) => Math.round((heightOf(value) / (heightOf(high) || 1)) * (2 * HEIGHT - 1));
  const fills = ([from, to]: Band, level: number) => Number(levelOf(from) <= level && level <= levelOf(to));
  const [bottom, top] = [low, high].map((value) => formatNumber(value, (isLog ? value : high - low || high) / 10));
  const margin = Math.max(bottom.length, top.length) + 2;
  const rows = Array.from({ length: HEIGHT }, (_, nth) => {
    const level = 2 * (HEIGHT - 1 - nth);
    const label = nth === 0 ? `${top} ┤` : level === 0 ? `${bottom} ┤` : "│";
    const blocks = bands.map((band) => BLOCKS[fills(band, level + 1)][fills(band, level)]);
    return styled("dim", label.padStart(margin)) + styled("cyan", blocks.join("").trimEnd());
  });
  const [first, last] = [range.start, range.end - 1].map((index) => formatPlace(index, time, timeZone));
  const axis = `${first} ${last.padStart(width - first.length - 1)}`;
  const under = [...(marks.length > 0 ? [styled("red", markLine(marks, columns))] : []), styled("dim", axis)];
  return {
    title: isLog ? `${title}, on a log scale` : title,
    lines: [...rows, ...under.map((line) => " ".repeat(margin) + line)],
  };
}

/** A category is drawn as the share of the label that is commonest just after `index`. */
function numbersOf(
  { name, type, unit, values }: SeriesChannel,
  index: number,
): { title: string; values: Numbers; isShare: boolean } {
  if (type !== "category") {
    return {
      title: unit && !name.includes(unit) ? `${name} (${unit})` : name,
      values: values as Numbers,
      isShare: type === "binary",
    };
  }
  const counts = new Map<unknown, number>();
  for (const label of Array.prototype.slice.call(values, index, index + 50))
    if (label !== null) counts.set(label, (counts.get(label) ?? 0) + 1);
  const [[label] = []] = [...counts].sort(([, a], [, b]) => b - a);
  const shares = Float64Array.from(values, (value) => (value === null ? Number.NaN : Number(value === label)));
  return { title: `${name}: the share of “${label}”`, values: shares, isShare: true };
}

/** The points of each column, by the clock if there is one. A short series is stretched, but a gap stays empty. */
function columnsOf({ start, end }: Range, time: Float64Array | null, width: number): Range[] {
  const times = time && time[end - 1] > time[start] ? time : Float64Array.from({ length: end }, (_, index) => index);
  const lasts = usualGap(times) || 0;
  const timeOf = (nth: number) => times[start] + ((times[end - 1] - times[start]) * nth) / width;
  return Array.from({ length: width }, (_, nth) => {
    const [first, next] = [firstFrom(times, timeOf(nth)), nth + 1 < width ? firstFrom(times, timeOf(nth + 1)) : end];
    const isStretched = first === next && timeOf(nth) - times[first - 1] < 1.5 * lasts;
    return { start: isStretched ? first - 1 : first, end: next };
  });
}

function markLine(marks: Mark[], columns: Range[]): string {
  const cells: string[] = [];
  for (const { index, label } of marks) {
    const at = columns.findIndex(({ end }) => end > index);
    const text = `^${label}`;
    const isFree = (length: number) => !cells.slice(at, at + length).some(Boolean);
    for (const [offset, character] of [...(isFree(text.length) ? text : isFree(1) ? "^" : "")].entries())
      cells[at + offset] = character;
  }
  return Array.from(cells, (cell) => cell ?? " ").join("");
}
