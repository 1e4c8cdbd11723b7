import { type Field, type Grid, rewritten } from "../grid.js";
import { quoted, type Report } from "../report.js";
import { DAY, dayOf } from "../values/days.js";
import { isComment } from "../values/kinds.js";

/** Google Analytics numbers the days from 0, and gives the first in a comment above the header. */
export function withStartDate(field: Field, grid: Grid, header: number, report: Report): Field {
  if (field.name.toLowerCase() !== "nth day") return field;
  for (let row = header - 1; row >= 0 && isComment(grid.cell(row, 0)); row--) {
    const [, year, month, day] = /^# Start date: (\d{4})(\d\d)(\d\d)$/.exec(String(grid.cell(row, 0))) ?? [];
    if (year === undefined) continue;
    report.note(`Counted the days in ${quoted(field.name)} from ${year}-${month}-${day}, the date in row ${row + 1}.`);
    const start = dayOf(Number(year), Number(month), Number(day));
    return rewritten(field, (nth) => new Date(start + Number(nth || Number.NaN) * DAY).toJSON()?.slice(0, 10) ?? nth);
  }
  return field;
}
