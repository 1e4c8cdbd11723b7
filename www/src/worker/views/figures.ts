// A change's figures, short enough for a cell of the table or a label on the chart.
import type { Change } from "shiftpoint";
import { formatNumber, formatSigned } from "../../model/format.ts";
import type { Finding } from "../analysis/analysis.ts";

const LONGEST_NAME = 16;

/** The move in level, where that is what its sentence tells of. */
export function shiftOf({ analysis, change }: Finding): number | undefined {
  const { levels } = analysis.figuresOf(change);
  return levels && levels[1] - levels[0];
}

export function percentOf({ analysis, change }: Finding): number | undefined {
  return analysis.figuresOf(change).percent;
}

export function writeShift(finding: Finding): string {
  const shift = shiftOf(finding);
  const unit = finding.analysis.series.channels[finding.change.channels[0]?.channel ?? 0]?.unit;
  return shift === undefined ? "" : [formatSigned(shift), unit === "%" ? "points" : unit].join(" ").trim();
}

export function writePercent(finding: Finding): string {
  const percent = percentOf(finding);
  return percent === undefined ? "" : `${formatSigned(percent)}%`;
}

/** How it moved, in a word or two, after the channel's name if there are several and it is short. */
export function writeMove(finding: Finding): string {
  const { channels } = finding.analysis.series;
  const { name = "" } = channels[finding.change.channels[0]?.channel ?? -1] ?? {};
  const isNamed = channels.length > 1 && name.length <= LONGEST_NAME;
  return `${isNamed ? name : ""} ${writePercent(finding) || writeShift(finding) || kindOf(finding)}`.trim();
}

function kindOf({ analysis, change }: Finding): string {
  const { kind, before, after } = change.channels[0] ?? {};
  const { slopes } = analysis.figuresOf(change);
  if (slopes) return turnOf(...slopes);
  if (kind === "spread") return (after?.sd ?? 0) > (before?.sd ?? 0) ? "more variable" : "steadier";
  return kind === "level" && !before?.shares ? "new level" : "new pattern";
}

/** A slope under a fifth of the other counts as flat. */
function turnOf(before: number, after: number): string {
  const ratio = after / before;
  if (ratio > -0.2 && ratio < 1) return "flatter";
  if (ratio >= 1 && ratio < 5) return "steeper";
  return after > before ? "turns up" : "turns down";
}

export function writeSize({ size }: Change): string {
  return `${formatNumber(size, size / 10)} × noise`;
}

export function isWeak({ probability }: Change): boolean {
  return probability < 0.9;
}

/** A `probability` holds only for series like those that the method learned from, so a percentage would promise too much. */
export function writeEvidence(change: Change): string {
  if (change.probability >= 0.99999) return "very strong";
  if (change.probability >= 0.99) return "strong";
  return isWeak(change) ? "weak" : "moderate";
}
