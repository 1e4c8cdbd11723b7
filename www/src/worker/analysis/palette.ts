import { CLASS_COLOURS, NO_CLASS } from "../../model/frame.ts";

/** Twice the most classes that a detector can keep, so that a class which may return keeps its colour. */
const CLASSES_REMEMBERED = 2000;
const ROWS_BETWEEN_FADES = 2000;
/** Classes born together tend to be neighbours, so the colours of the last few are not given again. */
const NEWEST_RESERVED = 3;

/** Gives each class a colour for good. Classes can outnumber colours, so a new one takes the least used of late. */
export class Palette {
  /** How many classes there have been. */
  seen = 0;
  private readonly classes = new Map<number, { colour: number; lastRow: number }>();
  private usage = new Float64Array(CLASS_COLOURS);
  private newest: number[] = [];
  private rows = 0;

  /** The colour of the next row, given its class. */
  use(id: number): number {
    if (id < 0) return NO_CLASS;
    const known = this.classes.get(id) ?? this.add(id);
    known.lastRow = ++this.rows;
    this.usage[known.colour] = (this.usage[known.colour] as number) + 1;
    if (this.rows % ROWS_BETWEEN_FADES === 0) this.usage = this.usage.map((rows) => rows / 2);
    return known.colour;
  }

  private add(id: number): { colour: number; lastRow: number } {
    if (this.classes.size >= CLASSES_REMEMBERED) this.forgetOlderHalf();
    const costs = this.usage.map((rows, colour) => (this.newest.includes(colour) ? Number.POSITIVE_INFINITY : rows));
    const added = { colour: costs.indexOf(Math.min(...costs)), lastRow: this.rows };
    this.classes.set(id, added);
    this.newest = [...this.newest, added.colour].slice(-NEWEST_RESERVED);
    this.seen++;
    return added;
  }

  private forgetOlderHalf(): void {
    const oldestFirst = [...this.classes].sort(([, a], [, b]) => a.lastRow - b.lastRow);
    for (const [id] of oldestFirst.slice(0, CLASSES_REMEMBERED / 2)) this.classes.delete(id);
  }
}
