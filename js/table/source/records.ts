import { checkShape } from "../errors.js";
import type { Cell, Field, Grid } from "../grid.js";
import { isRecord } from "../options.js";

const DEEPEST = 8;
const LONGEST_SPREAD = 64;

/** What a format says of a column, beside its name. */
export type Heading = Pick<Field, "unit" | "isMeasured" | "role" | "formerName">;

/** Gathers named cells into a grid whose first row holds the names. Nested values get names such as `a.b.0`. */
export class Records implements Grid {
  length = 1;
  private readonly names: string[] = [];
  private readonly columns: Cell[][] = [];
  private readonly byName = new Map<string, Cell[]>();

  constructor(private readonly headingOf: (name: string) => Heading = () => ({})) {}

  get headings(): Heading[] {
    return this.names.map(this.headingOf);
  }

  add(record: unknown): void {
    this.put(isRecord(record) || Array.isArray(record) ? "" : "value", record, 0);
    checkShape(++this.length, this.names.length);
  }

  width(): number {
    return this.names.length;
  }

  cell(row: number, column: number): Cell {
    return (row === 0 ? this.names[column] : this.columns[column]?.[row - 1]) ?? "";
  }

  private put(name: string, value: unknown, depth: number): void {
    if (value === null && depth === 0) return;
    const spreads = Array.isArray(value) ? value.length <= LONGEST_SPREAD : isRecord(value);
    if (spreads && depth < DEEPEST) {
      const parts = value as Record<string, unknown>;
      for (const key of Object.keys(parts)) this.put(depth === 0 ? key : `${name}.${key}`, parts[key], depth + 1);
      return;
    }
    let column = this.byName.get(name);
    if (!column) {
      column = [];
      this.byName.set(name, column);
      this.names.push(name);
      this.columns.push(column);
    }
    while (column.length < this.length - 1) column.push("");
    column.push(toCell(value));
  }
}

export function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value === null || value === undefined) return "";
  return typeof value === "object" ? "(nested data)" : String(value).trim();
}
