// The row under the pointer, in words.
import { formatNumber, formatPosition, formatWhole } from "../../model/format.ts";
import type { Readout } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import { type Column, valueAt } from "../data/series.ts";

const MOST_CHANNELS = 8;

export function readoutAt({ series, labels }: Analysis, position: number): Readout {
  const row = series.rowNearest(position);
  const shown = series.channels.slice(0, MOST_CHANNELS);
  const facts: Readout["facts"] = shown.map((channel) => [channel.name, describeCell(channel, row)]);
  if (shown.length < series.channels.length) facts.push([`and ${series.channels.length - shown.length} more`, ""]);
  if (labels.classAt(row) >= 0) facts.push(["Class", String(labels.classAt(row))]);
  if (row < labels.end) facts.push(["Run length", formatWhole(labels.runLengthAt(row))]);
  return { when: formatPosition(series.positionOf(row), series.calendar), colour: labels.colourAt(row), facts };
}

function describeCell(channel: Column, row: number): string {
  const value = valueAt(channel, row);
  if (typeof value !== "number") return value ?? "missing";
  if (channel.type === "binary") return value ? "yes" : "no";
  return formatNumber(value, Math.min(Math.abs(value) / 1e4, 0.01));
}
