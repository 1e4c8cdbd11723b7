import { isNamed, isUnnamed } from "../names.js";
import { stepsOf } from "../time/steps.js";
import type { ColumnRole } from "../types.js";
import { MOST_LABELS, type Parsed } from "./parse.js";

/** What the kept rows of a column hold. `distinct` stops counting just past the most labels allowed. */
export interface Census {
  present: number;
  distinct: number;
}

export function censusOf(values: ArrayLike<number | string | null>): Census {
  const seen = new Set<number | string>();
  let present = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] ?? Number.NaN;
    if (Number.isNaN(value)) continue;
    present++;
    if (seen.size <= MOST_LABELS) seen.add(value);
  }
  return { present, distinct: seen.size };
}

/** What a column is for. `isFirst` says that it leads a table of several. */
export function roleOf(column: Parsed, { present, distinct }: Census, isFirst: boolean): ColumnRole {
  const { name, numbers } = column;
  if (present === 0) return "empty";
  if (column.field.isMeasured && numbers) return distinct === 1 && present > 1 ? "constant" : "signal";
  if (column.kind === "date" || isNamed(name, "calendar")) return "date";
  if (distinct === 1 && column.field.length > 1) return "constant";
  if (column.field.role === "text") return "text";
  if (isNamed(name, "id")) return "id";
  if (!numbers) return distinct > MOST_LABELS || distinct > Math.max(2, 0.7 * present) ? "text" : "signal";

  const { values } = numbers;
  const steps = stepsOf(values);
  const isSteady = steps.up === values.length - 1 || steps.down === values.length - 1;
  if (isNamed(name, "index", "axis") && name !== "x" && name !== "n" && steps.orderliness > 0.9 && !steps.isFalling) {
    return "index";
  }
  if (!isSteady || values.length < 3 || steps.largest > 1.01 * steps.smallest) return "signal";
  const countsRows = steps.largest === 1 && Math.min(values[0] as number, values.at(-1) as number) <= 1;
  const mayCount = isFirst || isUnnamed(name) || isNamed(name, "index") || values.length >= 20;
  return (countsRows && mayCount) || (isFirst && values.length >= 5) ? "index" : "signal";
}
