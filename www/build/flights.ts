import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decompress } from "fzstd";
import { asyncBufferFromFile, parquetRead } from "hyparquet";
import type { Plugin } from "vite";

const DAY = 86_400_000;
/** The data holds the first half of 2001. */
const [FIRST_DAY, DAYS] = [Date.UTC(2001, 0, 1) / DAY, 181];

/** Each file's columns, by airport. */
const FILES = {
  "san-juan.csv": { SJU: "traffic" },
  "winter-sun.csv": {
    FLL: "Fort Lauderdale",
    RSW: "Fort Myers",
    HNL: "Honolulu",
    LAS: "Las Vegas",
    MIA: "Miami",
    MCO: "Orlando",
    PSP: "Palm Springs",
    PHX: "Phoenix",
    SJU: "San Juan",
    SRQ: "Sarasota",
    TPA: "Tampa",
    PBI: "West Palm Beach",
  },
};

/** Counts each day's departures in a Parquet file of flights, and writes them into a folder as the examples' tables. */
export function flights(source: string, folder: string): Plugin {
  const age = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return {
    name: "flights",
    async buildStart() {
      const changed = Math.max(age(source), age(fileURLToPath(import.meta.url)));
      if (Object.keys(FILES).every((name) => age(join(folder, name)) > changed)) return;
      const counts = await countDepartures(source);
      mkdirSync(folder, { recursive: true });
      for (const [name, columns] of Object.entries(FILES)) {
        const rows = Array.from({ length: DAYS }, (_, day) => [
          new Date((FIRST_DAY + day) * DAY).toISOString().slice(0, 10),
          ...Object.keys(columns).map((airport) => counts.get(airport)?.[day]),
        ]);
        writeFileSync(join(folder, name), `${[["date", ...Object.values(columns)], ...rows].join("\n")}\n`);
      }
    },
  };
}

async function countDepartures(source: string): Promise<Map<string, Uint32Array>> {
  const file = await asyncBufferFromFile(source);
  const read = (column: string, take: (value: unknown, row: number) => void) =>
    parquetRead({
      file,
      columns: [column],
      compressors: { ZSTD: (bytes) => decompress(bytes) },
      onChunk({ columnData, rowStart }) {
        for (let at = 0; at < columnData.length; at++) take(columnData[at], rowStart + at);
      },
    });
  const days: number[] = [];
  await read("date", (date, row) => {
    days[row] = Math.floor(Number(date) / DAY) - FIRST_DAY;
  });
  const counts = new Map<string, Uint32Array>();
  await read("origin", (origin, row) => {
    const [airport, day] = [String(origin), days[row] as number];
    const daily = counts.get(airport) ?? new Uint32Array(DAYS);
    daily[day] = (daily[day] ?? 0) + 1;
    counts.set(airport, daily);
  });
  return counts;
}
