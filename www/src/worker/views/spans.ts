// The stretches of a chart that are shaded.
import type { Span } from "../../model/frame.ts";
import type { Settings } from "../../model/settings.ts";
import type { Analysis } from "../analysis/analysis.ts";
import type { Pixels } from "./pixels.ts";

/** More incidents than this in view would shade everything. */
const MOST_INCIDENTS = 60;

export function spansOf({ hindsight, labels, series }: Analysis, ignore: Settings["ignore"], pixels: Pixels): Span[] {
  const xOf = (index: number) => pixels.xOf(labels.origin + index);
  const isInView = ({ from, to }: Span) => to >= 0 && from <= pixels.width;
  const incidents = (hindsight?.events ?? [])
    .flatMap(({ spans }) => spans)
    .flatMap(({ start, end, duration = "" }): Span[] =>
      end === undefined ? [] : [{ kind: "incident", from: xOf(start), to: xOf(end), label: duration }],
    )
    .filter(isInView);
  const others = (ignore ?? []).map(
    ([from, to]): Span => ({ kind: "ignored", from: pixels.xAt(from), to: pixels.xAt(to), label: "ignored" }),
  );
  if (typeof hindsight?.latestStart === "number") {
    const from = (xOf(hindsight.latestStart - 1) + xOf(hindsight.latestStart)) / 2;
    others.push({ kind: "recent", from, to: pixels.xOf(series.end - 1), label: "too recent to confirm" });
  }
  return [...(incidents.length > MOST_INCIDENTS ? [] : incidents), ...others.filter(isInView)];
}
