// A change's figures, short enough for a cell of the table or a label on the chart.
import type { Change } from "shiftpoint";
import { formatNumber, formatSigned } from "../../model/format.ts";
import type { Series } from "../data/series.ts";

/** A percentage of a percentage confuses, and one of a temperature depends on the scale. */
const HAS_NO_RATIO = /^(%|°|dB)/;
/** Past this, a level began near 0 and the percentage says little. */
const LARGEST_RATIO = 10;
const LONGEST_NAME = 16;

/** The move in level, where that is what changed. */
export function shiftOf({ channels: [moved] }: Change): number | undefined {
  return moved?.kind === "level" ? moved.shift : undefined;
}

/** The move in level as a share, where the level is a positive amount on both sides. */
export function shareOf(change: Change, { channels }: Series): number | undefined {
  const [moved] = change.channels;
  if (!moved || shiftOf(change) === undefined || HAS_NO_RATIO.test(channels[moved.channel]?.unit ?? "")) return;
  const { relativeShift = Number.NaN, before, after } = moved;
  const isAmount = (before.mean ?? 0) > 0 && (after.mean ?? 0) > 0;
  return isAmount && relativeShift > -1 && relativeShift < LARGEST_RATIO ? relativeShift : undefined;
}

export function writeShift(change: Change, { channels }: Series): string {
  const shift = shiftOf(change);
  const unit = channels[change.channels[0]?.channel ?? 0]?.unit;
  return shift === undefined ? "" : [formatSigned(shift), unit === "%" ? "points" : unit].join(" ").trim();
}

export function writePercent(change: Change, series: Series): string {
  const share = shareOf(change, series);
  return share === undefined ? "" : `${formatSigned(100 * share)}%`;
}

/** How it moved, in a word or two, after the channel's name if there are several and it is short. */
export function writeMove(change: Change, series: Series): string {
  const { name = "" } = series.channels[change.channels[0]?.channel ?? -1] ?? {};
  const isNamed = series.channels.length > 1 && name.length <= LONGEST_NAME;
  return `${isNamed ? name : ""} ${moveOf(change, series)}`.trim();
}

function moveOf(change: Change, series: Series): string {
  const { kind, before, after } = change.channels[0] ?? {};
  if (kind === "trend") return turnOf(before?.slope ?? 0, after?.slope ?? 0);
  if (kind === "spread") return (after?.sd ?? 0) > (before?.sd ?? 0) ? "more variable" : "steadier";
  return writePercent(change, series) || writeShift(change, series) || "new pattern";
}

/** A slope under a fifth of the other counts as flat. */
function turnOf(before: number, after: number): string {
  const ratio = after / before;
  if (ratio > -0.2 && ratio < 1) return "flatter";
  if (ratio >= 1 && ratio < 5) return "steeper";
  return after > before ? "turns up" : "turns down";
}

export function writeSize({ size }: Change): string {
  return `${formatNumber(size, size / 10, { short: true })}×`;
}

/** A change's `probability` is not calibrated, so a percentage would promise too much. */
export function writeEvidence({ probability }: Change): string {
  if (probability >= 0.99999) return "very strong";
  if (probability >= 0.99) return "strong";
  return probability >= 0.9 ? "moderate" : "weak";
}
