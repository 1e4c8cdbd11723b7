// What a sentence knows of the channel that it is about.
import type { ChannelType, Cycle } from "../../types.js";
import type { Numbers, Range } from "../figures.js";
import type { ChangeContext } from "../types.js";
import { withoutUnit } from "../units.js";

export interface Subject {
  name: string;
  type?: ChannelType;
  unit?: string;
  /** Absent for a category, and where the caller gave none. */
  values?: Numbers;
  time?: Numbers;
  timeZone?: string;
  /** Shortest first. */
  cycles: Cycle[];
}

export function subjectOf(channel: number, context: ChangeContext, otherwise = `channel ${channel}`): Subject {
  const { name = otherwise, type, unit, values } = context.channels?.[channel] ?? {};
  return {
    name: withoutUnit(name, unit),
    type,
    unit,
    values: type === "category" ? undefined : (values as Numbers | undefined),
    time: context.time ?? undefined,
    timeZone: context.timeZone,
    cycles: (context.cycles ?? []).filter((cycle) => cycle.channel === channel).sort((a, b) => a.period - b.period),
  };
}

/** The longest cycle of which `points` hold `count`. Figures taken over whole cycles do not depend on the phase. */
export function cycleWithin({ cycles }: Subject, points: number, count: number): Cycle | undefined {
  return cycles.findLast(({ period }) => period * count <= points);
}

/** The points on each side of `index` that hold so many values. */
export function sidesOf(values: Numbers, index: number, before: number, after: number): [Range, Range] {
  let [start, end] = [Math.max(0, Math.min(index, values.length)), Math.max(0, index)];
  for (let left = before; left > 0 && start > 0; ) if (Number.isFinite(values[--start])) left--;
  for (let left = after; left > 0 && end < values.length; ) if (Number.isFinite(values[end++])) left--;
  return [
    { start, end: index },
    { start: index, end },
  ];
}

export const lengthOf = ({ start, end }: Range) => end - start;
