// One method's results, reduced to what a chart of a given width can show.
import { CLASS_COLOURS, type Frame, type FrameRequest, type Mark } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Labels } from "../analysis/labels.ts";
import { lanesOf } from "./lanes.ts";
import { Pixels } from "./pixels.ts";
import { runsOf } from "./runs.ts";
import { stripsOf } from "./strips.ts";

const LEGEND_SAMPLE = 20_000;

export function frameOf(analysis: Analysis, truth: number[] | null, request: FrameRequest): Frame {
  const { series, labels, mode, options } = analysis;
  const pixels = new Pixels(series, request);
  const hasResult = mode === "live" || labels.end > labels.origin;
  return {
    method: options.method,
    mode,
    range: request.range,
    lanes: request.compact ? [] : lanesOf(analysis, pixels),
    strips: request.compact ? stripsOf(analysis, pixels) : null,
    runs: runsOf(analysis, pixels),
    marks: marksOf(analysis, pixels),
    truth: truth?.filter((row) => row >= pixels.first && row < pixels.end).map((row) => pixels.xOf(row)) ?? null,
    legend: legendOf(labels, pixels),
    found: hasResult ? { changes: labels.found, classes: labels.palette.seen } : null,
  };
}

/** The changes in view, at most one to a column of pixels. */
function marksOf({ labels, mode }: Analysis, pixels: Pixels): Mark[] {
  const inView = labels.changes.slice(labels.changesBefore(pixels.first), labels.changesBefore(pixels.end));
  const marks = new Map<number, Mark>();
  for (const { index, detectedAt } of inView) {
    const x = pixels.xOf(index);
    marks.set(Math.round(x), { index, x, confirmedX: mode === "live" ? pixels.xOf(detectedAt) : null });
  }
  return [...marks.values()];
}

/** The commonest classes in view, in order of id. */
function legendOf(labels: Labels, { first, end }: Pixels): Frame["legend"] {
  const seen = new Map<number, { id: number; colour: number; rows: number }>();
  for (let row = first; row < end; row += Math.ceil((end - first) / LEGEND_SAMPLE)) {
    const id = labels.classAt(row);
    if (id < 0) continue;
    const entry = seen.get(id) ?? { id, colour: labels.colourAt(row), rows: 0 };
    entry.rows++;
    seen.set(id, entry);
  }
  const commonest = [...seen.values()].sort((a, b) => b.rows - a.rows).slice(0, CLASS_COLOURS);
  const classes = commonest.sort((a, b) => a.id - b.id).map(({ id, colour }) => ({ id, colour }));
  return { classes, others: seen.size - classes.length };
}
