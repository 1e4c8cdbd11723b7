import type { ChangeContext } from "../types.js";
import { joined, listOf } from "./numbers.js";
import { subjectOf } from "./subject.js";
import { formatPeriod } from "./times.js";

/** "load repeats every day and every week". Channels with the same cycles share a clause. */
export function describeCycles(context: ChangeContext): string | null {
  const namesBy = new Map<string, string[]>();
  for (const channel of new Set(context.cycles?.map(({ channel }) => channel))) {
    const { name, cycles } = subjectOf(channel, context);
    const every = joined(cycles.map(({ period, duration }) => `every ${formatPeriod(period, duration)}`));
    namesBy.set(every, [...(namesBy.get(every) ?? []), name]);
  }
  const clauses = [...namesBy].map(
    ([every, names]) => `${listOf(names)} ${names.length > 1 ? "repeat" : "repeats"} ${every}`,
  );
  return clauses.join("; ") || null;
}
