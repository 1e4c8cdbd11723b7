// The time axis, as uPlot takes it.
import type uPlot from "uplot";
import { formatWhole } from "../model/format.ts";
import type { Calendar } from "../model/source.ts";
import { MARGIN } from "./layout.ts";
import type { Theme } from "./theme.ts";

const DAY = 86_400_000;
const DATE = "\n{D} {MMM} {YYYY}";

/** From each spacing of ticks upwards: the label, and the labels of ticks that start a new year, month or day. */
const STAMPS = [
  [365 * DAY, "{YYYY}", null, null, null],
  [28 * DAY, "{MMM}", "\n{YYYY}", null, null],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null],
  [60_000, "{HH}:{mm}", DATE, null, DATE],
  [1000, "{HH}:{mm}:{ss}", DATE, null, DATE],
  [1, "{HH}:{mm}:{ss}.{fff}", DATE, null, DATE],
].map((stamp) => [...stamp, null, null, null, 1]);

const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

export function timeAxis(calendar: Calendar | null, theme: Theme): uPlot.Axis {
  const labels: uPlot.Axis = calendar
    ? { values: STAMPS as uPlot.Axis.TimeValuesConfig }
    : { incrs: WHOLE_STEPS, values: (_, ticks) => ticks.map(formatWhole) };
  return {
    ...labels,
    size: MARGIN.axis,
    space: 84,
    gap: 3,
    lineGap: 1.25,
    font: `11px ${theme.family}`,
    stroke: theme.muted,
    grid: { show: false },
    ticks: { stroke: theme.rule, width: 1, size: 5 },
  };
}
