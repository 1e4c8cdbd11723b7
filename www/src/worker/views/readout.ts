// The row under the pointer, in words.
import { formatNumber, formatPosition, formatWhole } from "../../model/format.ts";
import type { Readout } from "../../model/frame.ts";
import type { Analysis } from "../analysis/analysis.ts";
import { type Column, valueAt } from "../data/series.ts";

const MOST_CHANNELS = 8;

/** Of many channels, it gives only the one pointed at. */
export function readoutAt(analysis: Analysis, position: number, pointedAt: number): Readout {
  const { series, labels, palette, options, live } = analysis;
  const row = series.rowNearest(position);
  const shown = series.channels.filter((_, place, { length }) => length <= MOST_CHANNELS || place === pointedAt);
  const facts: Readout["facts"] = shown.map((channel) => [channel.name, describeCell(channel, row)]);
  if (series.identifier?.at(row)) facts.unshift([series.identifier.name, series.identifier.at(row)]);
  const expected = series.channels.length === 1 && !options.waveform && analysis.expectedOf(0, false)?.(row);
  if (typeof expected === "number" && !Number.isNaN(expected)) facts.push(["Expected", formatNumber(expected)]);
  if (labels.classAt(row) >= 0) facts.push(["Class", String(labels.classAt(row))]);
  if (live && row < live.position) facts.push(["Run length", formatWhole(analysis.runLengthAt(row))]);
  return { when: formatPosition(series.positionOf(row), series.calendar), colour: palette.colours()(row), facts };
}

function describeCell(channel: Column, row: number): string {
  const value = valueAt(channel, row);
  if (typeof value !== "number") return value ?? "missing";
  if (channel.type === "binary") return value ? "yes" : "no";
  return formatNumber(value, Math.min(Math.abs(value) / 1e4, 0.01));
}
