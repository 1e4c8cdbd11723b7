import { checkCells } from "./errors.js";

/** Trimmed text, or a number that the file itself stored as one. An absent cell is `""`. */
export type Cell = string | number;

/** A file's rows as written, of any widths. */
export interface Grid {
  readonly length: number;
  width(row: number): number;
  cell(row: number, column: number): Cell;
}

/** One named column of the data rows. */
export interface Field {
  name: string;
  /** The unit, if the file gives it apart from the cells. */
  unit?: string;
  /** True if the file's format says that this is a measured series, whatever its name suggests. */
  isMeasured?: boolean;
  /** What the format says that the column is for, if it is no signal. */
  role?: "key" | "text";
  /** What an earlier release called it. */
  formerName?: string;
  length: number;
  cell(index: number): Cell;
  /** Where a cell is in the file, such as `row 12`. */
  place(index: number): string;
}

/** The same column, with each cell put through `rewrite` as it is read. */
export function rewritten(field: Field, rewrite: (cell: Cell) => Cell): Field {
  return { ...field, cell: (index) => rewrite(field.cell(index)) };
}

export function gridOf(rows: readonly (readonly Cell[])[]): Grid {
  return {
    length: rows.length,
    width: (row) => rows[row]?.length ?? 0,
    cell: (row, column) => rows[row]?.[column] ?? "",
  };
}

export function rowOf(grid: Grid, row: number, most = Number.POSITIVE_INFINITY): Cell[] {
  const cells: Cell[] = [];
  for (let column = 0; column < Math.min(grid.width(row), most); column++) cells.push(grid.cell(row, column));
  return cells;
}

/** A row's width without the empty cells at its end. */
export function usedWidth(grid: Grid, row: number): number {
  let width = grid.width(row);
  while (width > 0 && grid.cell(row, width - 1) === "") width--;
  return width;
}

/** The first indexes of a range and a spread of the rest. The uneven step avoids falling in with a period. */
export function sampleIndexes(start: number, end: number, size = 200): number[] {
  const indexes: number[] = [];
  const step = (end - start) / size;
  for (let at = start; at < end; at += indexes.length < size / 2 ? 1 : Math.ceil(step) + (indexes.length % 3)) {
    indexes.push(at);
    if (step <= 2) while (++at < end) indexes.push(at);
  }
  return indexes;
}

/** Some of a column's cells that are not empty, however sparse it is. */
export function sampleCells(field: Field): Cell[] {
  const cells: Cell[] = [];
  let next = 0;
  for (const index of sampleIndexes(0, field.length)) {
    next = Math.max(next, index);
    while (next < field.length && field.cell(next) === "") next++;
    if (next < field.length) cells.push(field.cell(next++));
  }
  return cells;
}

/** The most frequent item; the last to draw level wins a tie. */
export function commonest<Item>(items: Iterable<Item>): Item | undefined {
  const counts = new Map<Item, number>();
  let [best, most]: [Item | undefined, number] = [undefined, 0];
  for (const item of items) {
    const count = (counts.get(item) ?? 0) + 1;
    counts.set(item, count);
    if (count >= most) [best, most] = [item, count];
  }
  return best;
}

export function share<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** A list of indexes at four bytes each. */
export class IndexList {
  length = 0;
  private items = new Uint32Array(256);

  push(index: number): void {
    if (this.length === this.items.length) {
      const larger = new Uint32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = index;
  }

  get(at: number): number {
    return this.items[at] as number;
  }
}

const BLOCK_CELLS = 4096;

/** Rows of text kept as a few long strings: millions of small ones cost five times the memory and stall the GC. */
export class PackedGrid implements Grid {
  length = 0;
  private readonly blocks: string[] = [];
  private pending: string[] = [];
  private pendingLength = 0;
  private readonly cellEnds = new IndexList();
  private readonly rowStarts = new IndexList();

  constructor() {
    this.rowStarts.push(0);
  }

  add(cells: readonly string[]): void {
    for (const cell of cells) {
      const text = cell.trim();
      this.pendingLength += text.length;
      this.cellEnds.push(this.pendingLength);
      if (this.pending.push(text) < BLOCK_CELLS) continue;
      checkCells(this.cellEnds.length);
      this.blocks.push(this.pending.join(""));
      this.pending = [];
      this.pendingLength = 0;
    }
    this.rowStarts.push(this.cellEnds.length);
    this.length++;
  }

  width(row: number): number {
    return row < this.length ? this.rowStarts.get(row + 1) - this.rowStarts.get(row) : 0;
  }

  cell(row: number, column: number): string {
    if (column >= this.width(row)) return "";
    const at = this.rowStarts.get(row) + column;
    const within = at % BLOCK_CELLS;
    const block = this.blocks[(at - within) / BLOCK_CELLS];
    if (block === undefined) return this.pending[within] as string;
    return block.slice(within === 0 ? 0 : this.cellEnds.get(at - 1), this.cellEnds.get(at));
  }
}
