// Each channel as dots in a lane of its own.
import type { Fit, Lane } from "../../model/frame.ts";
import type { Range } from "../../model/view.ts";
import { isTrending } from "../../model/wording.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Labels } from "../analysis/labels.ts";
import { type Column, cellAt } from "../data/series.ts";
import type { Pixels } from "./pixels.ts";

/** Shared among the lanes, so that drawing takes about as long for one as for many. */
const DOTS_PER_COLUMN = 8;
const PIXELS_PER_FIT = 12;
/** A value this many times the bulk's height away from it would flatten the lane, so it is left outside. */
const FARTHEST_OUTLIER = 6;

export function lanesOf({ series, labels }: Analysis, pixels: Pixels): Lane[] {
  const perColumn = Math.floor(DOTS_PER_COLUMN / series.channels.length);
  return series.channels.map((channel, place) => {
    const names = labelsOf(channel);
    const valueAt = (row: number) => cellAt(channel, row) + (names ? jitter(row) : 0);
    const trace = pixels.trace(valueAt, (row) => labels.colourAt(row), perColumn);
    return {
      name: channel.name,
      trace,
      scale: names ? { from: -0.5, to: Math.max(names.length, 1) - 0.5 } : scaleOf(trace.values),
      labels: names,
      fits: names ? [] : fitsOf(labels, channel, place, pixels),
    };
  });
}

function labelsOf({ type, labels }: Column): string[] | null {
  if (type === "binary") return ["no", "yes"];
  return type === "category" ? labels : null;
}

/** Spreads equal labels into a band, whose density shows how common they are. */
function jitter(row: number): number {
  return ((Math.abs(Math.sin(row) * 1e4) % 1) - 0.5) * 0.5;
}

function scaleOf(values: Float64Array): Range {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const tail = Math.min(Math.ceil(sorted.length / 200), Math.floor(sorted.length / 20));
  const [low = 0, high = 0] = [sorted[tail], sorted.at(-1 - tail)];
  const reach = high > low ? FARTHEST_OUTLIER * (high - low) : Number.POSITIVE_INFINITY;
  const from = sorted.find((value) => value >= low - reach) ?? 0;
  const to = sorted.findLast((value) => value <= high + reach) ?? 0;
  // Outliers are marked at the lane's edge, and need room there to stand out.
  const share = from === sorted[0] && to === sorted.at(-1) ? 0.05 : 0.2;
  const margin = share * to - share * from || Math.abs(to) / 10 || 1;
  return { from: Math.max(from - margin, -Number.MAX_VALUE), to: Math.min(to + margin, Number.MAX_VALUE) };
}

function fitsOf({ segments }: Labels, channel: Column, place: number, pixels: Pixels): Fit[] {
  const inView = segments.filter(({ start, end }) => end > pixels.first && start < pixels.end);
  if (inView.length > pixels.width / PIXELS_PER_FIT) return [];
  return inView.flatMap(({ start, end, channels }) => {
    const summary = channels[place];
    if (summary?.mean == null) return [];
    let [first, last] = [start, end - 1];
    while (first < last && Number.isNaN(cellAt(channel, first))) first++;
    while (first < last && Number.isNaN(cellAt(channel, last))) last--;
    const { mean } = summary;
    const slope = isTrending(summary) ? summary.slope : 0;
    const valueAt = (row: number) => mean + slope * (row - (first + last) / 2);
    const [from, to] = [Math.max(first, pixels.first), Math.min(last, pixels.end - 1)];
    if (from >= to) return [];
    return { x: { from: pixels.xOf(from), to: pixels.xOf(to) }, values: { from: valueAt(from), to: valueAt(to) } };
  });
}
