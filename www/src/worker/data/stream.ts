import { Simulator, type Value } from "shiftpoint";
import type { Column, Table } from "shiftpoint/table";
import type { StreamRequest } from "../../model/source.ts";
import { encoder, Series } from "./series.ts";

const ROWS_KEPT = 10_000;

/** An endless simulated series, of which the newest rows are kept. */
export class Stream {
  readonly series: Series;
  /** The planted changes among the rows kept. */
  truth: number[] = [];
  private readonly simulator: Simulator;
  private readonly writers: ((row: number, value: Value) => void)[];

  constructor({ scenario, seed, span }: StreamRequest) {
    this.simulator = new Simulator({ scenario, seed });
    const { channels } = this.simulator.next(0);
    const columns = channels.map((channel) => ({ ...channel, cells: new Float64Array(ROWS_KEPT), labels: [] }));
    this.series = new Series(scenario, columns, ROWS_KEPT);
    this.writers = columns.map(({ cells, labels }) => {
      const encode = encoder(labels);
      return (row, value) => {
        cells[row % ROWS_KEPT] = encode(value);
      };
    });
    this.grow(span + 1);
  }

  /** Adds rows, but never so many that some are overwritten before they are analysed. */
  grow(wanted: number): void {
    const { values, changes } = this.simulator.next(Math.min(wanted, ROWS_KEPT / 2));
    for (const value of values) {
      const cells = typeof value === "number" ? [value] : value;
      for (const [channel, write] of this.writers.entries()) write(this.series.end, cells[channel]);
      this.series.end++;
    }
    this.truth = [...this.truth, ...changes].filter((row) => row >= this.series.first);
  }

  /** The rows that are kept, numbered from 0. */
  table(): Table {
    const columns = this.series.unrolled().map((one): Column => ({ ...one, role: "signal", allowedTypes: [one.type] }));
    return { columns, time: null, notes: [], guesses: {}, choices: {}, doubts: [], preview: [] };
  }

  inject(kind: "change" | "spike"): void {
    if (kind === "change") this.simulator.injectChange();
    else this.simulator.injectSpike();
  }
}
