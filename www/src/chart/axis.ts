// The time axis, as uPlot takes it.
import type uPlot from "uplot";
import { formatWhole, fromWall } from "../model/format.ts";
import type { Calendar } from "../model/source.ts";
import { MARGIN } from "./layout.ts";
import type { Theme } from "./theme.ts";

const DAY = 86_400_000;
/** As uPlot spaces its ticks. */
const [MONTH, YEAR] = [30 * DAY, 365 * DAY];
const DATE = "\n{D} {MMM} {YYYY}";

/** From each spacing of ticks upwards: the label, and the labels of ticks that start a new year, month or day. */
const STAMPS = [
  [YEAR, "{YYYY}", null, null, null],
  [MONTH, "{MMM}", "\n{YYYY}", null, null],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null],
  [60_000, "{HH}:{mm}", DATE, null, DATE],
  [1000, "{HH}:{mm}:{ss}", DATE, null, DATE],
  [1, "{HH}:{mm}:{ss}.{fff}", DATE, null, DATE],
].map((stamp) => [...stamp, null, null, null, 1]);

const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

export function timeAxis(calendar: Calendar | null, theme: Theme, zoom: number): uPlot.Axis {
  const labels: uPlot.Axis = calendar
    ? { values: STAMPS as uPlot.Axis.TimeValuesConfig }
    : { incrs: WHOLE_STEPS, values: (_, ticks) => ticks.map(formatWhole) };
  return {
    ...labels,
    size: zoom * MARGIN.axis,
    space: zoom * 90,
    gap: zoom * 3,
    lineGap: 1.25,
    font: `${Math.round(zoom * 11)}px ${theme.family}`,
    stroke: theme.muted,
    grid: { show: false },
    ticks: { stroke: theme.rule, width: zoom, size: zoom * 5 },
  };
}

/** uPlot counts months and years from the first in view. This puts their ticks on round ones, such as 1950 and 1975. */
export function roundTicks({ axes: [axis] }: uPlot, calendar: Calendar): void {
  const usual = axis?.splits;
  if (!axis || typeof usual !== "function") return;
  axis.splits = (plot, nth, from, to, step, space) => {
    if (step < MONTH) return usual(plot, nth, from, to, step, space);
    const months = step < YEAR ? Math.round(step / MONTH) : 12 * Math.round(step / YEAR);
    const ticks: number[] = [];
    for (let month = months * Math.floor((12 * new Date(from).getUTCFullYear()) / months); ; month += months) {
      const tick = fromWall(new Date(0).setUTCFullYear(0, month), calendar);
      if (!(tick <= to)) return ticks;
      if (tick >= from) ticks.push(tick);
    }
  };
}
