// One analysis, reduced to what a chart of a given width can show.
import type { Change } from "shiftpoint";
import type { Frame, FrameRequest, Label, Mark } from "../../model/frame.ts";
import type { Settings } from "../../model/settings.ts";
import type { Analysis } from "../analysis/analysis.ts";
import { whenOf } from "./changes.ts";
import { writeMove } from "./figures.ts";
import { lanesOf } from "./lanes.ts";
import { mixOf } from "./mix.ts";
import { Pixels } from "./pixels.ts";
import { runsOf } from "./runs.ts";
import { spansOf } from "./spans.ts";
import { stripsOf } from "./strips.ts";

const MOST_LABELS = 8;

/** What is drawn beside an analysis: the planted changes, and the ranges that are ignored. */
export interface Extras extends Pick<Settings, "ignore"> {
  truth?: number[];
}

export function frameOf(analysis: Analysis, { truth, ignore }: Extras, request: FrameRequest): Frame {
  const { series, labels, mode, options, live, palette } = analysis;
  const pixels = new Pixels(series, request);
  const inView = labels.changes.slice(labels.changesBefore(pixels.first), labels.changesBefore(pixels.end));
  return {
    method: options.method,
    mode,
    style: request.plainLine ? "line" : options.waveform ? "wave" : "dots",
    isBrief: !live,
    isColouredNetOfCycle: Boolean(analysis.hindsight?.cycles.length),
    range: request.range,
    lanes: request.compact ? [] : lanesOf(analysis, pixels, inView, request),
    strips: request.compact ? stripsOf(analysis, pixels, request.withoutCycle) : null,
    mix: live && options.waveform ? mixOf(palette.colours(), pixels) : null,
    runs: live && request.showsRuns ? runsOf(analysis, pixels) : null,
    spans: spansOf(analysis, ignore, pixels),
    marks: marksOf(analysis, inView, pixels),
    labels: labelsOf(analysis, inView, pixels),
    truth: truth?.filter((row) => row >= pixels.first && row < pixels.end).map((row) => pixels.xOf(row)) ?? null,
    legend: palette.legend(),
    found: labels.found,
  };
}

/** At most one to a column of pixels. */
function marksOf({ mode }: Analysis, changes: Change[], pixels: Pixels): Mark[] {
  const marks = new Map<number, Mark>();
  for (const { index, detectedAt, interval } of changes) {
    const x = pixels.xOf(index);
    marks.set(Math.round(x), {
      index,
      x,
      confirmedX: mode === "live" ? pixels.xOf(detectedAt) : null,
      interval: { from: pixels.xOf(interval[0]), to: pixels.xOf(interval[1]) },
    });
  }
  return [...marks.values()];
}

function labelsOf(analysis: Analysis, changes: Change[], pixels: Pixels): Label[] {
  // The change that the headline tells of comes first.
  const lead = analysis.hindsight?.events[0]?.spans[0]?.start;
  return changes
    .filter(({ index }) => pixels.xOf(index) >= 0 && pixels.xOf(index) <= pixels.width)
    .sort((a, b) => Number(b.index === lead) - Number(a.index === lead) || b.size - a.size)
    .slice(0, MOST_LABELS)
    .map((change) => ({
      x: pixels.xOf(change.index),
      move: writeMove({ analysis, change }),
      when: whenOf(analysis.series, change.index),
    }));
}
