// Lines that arrive a few at a time, read as tables that agree with each other.
import type { ReadOptions, Table } from "../table/index.js";
import { LineReader, SAMPLE_LINES } from "./line-reader.js";

const LONGEST_LINE = 2 ** 20;

/** Each table holds only new rows. */
export async function* tablesFrom(input: NodeJS.ReadStream, reading: ReadOptions): AsyncGenerator<Table> {
  const reader = new LineReader(reading);
  /** The lines that have yet to be read, and how many the reader wants before it looks at their layout again. */
  let [held, wanted]: [string[], number] = [[], SAMPLE_LINES];

  async function* drain(hasEnded: boolean): AsyncGenerator<Table> {
    while (held.length >= Math.max(wanted, 1) || (hasEnded && (held.length > 0 || !reader.isOpen))) {
      if (wanted > 0 && !(await reader.survey(held.slice(0, wanted), hasEnded && held.length <= wanted))) {
        wanted *= 2;
        continue;
      }
      const { taken, next } = yield* reader.read(wanted > 0 ? held.slice(0, wanted) : held);
      [held, wanted] = [held.slice(taken), next];
    }
  }

  for await (const batch of batchesOf(input)) {
    held = held.concat(batch);
    yield* drain(false);
  }
  yield* drain(true);
}

/** The whole lines of each chunk, less the blank ones. */
async function* batchesOf(input: NodeJS.ReadStream): AsyncGenerator<string[]> {
  const isFilled = (line: string) => line.trim() !== "";
  let rest = "";
  for await (const chunk of input.setEncoding("utf8")) {
    const lines = (rest + chunk).split(/\r\n?|\n/);
    rest = lines.pop() ?? "";
    if (rest.length > LONGEST_LINE)
      throw new Error("a line is over a million characters long, and --follow needs a row on each line");
    yield lines.filter(isFilled);
  }
  yield [rest].filter(isFilled);
}
