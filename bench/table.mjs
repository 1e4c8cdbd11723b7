// How the reader's time and memory grow from 100,000 to 1,000,000 rows. Each reading runs in a process of its own.
// Usage: table.mjs [PATTERN]

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTable } from "shiftpoint/table";

const [SMALL, LARGE] = [100_000, 1_000_000];
const REPEATS = 3;

/** Ten times the rows may cost this many times as much; anything quadratic costs a hundred. */
const LARGEST_RATIO = 15;

/** @param {number} row */
const level = (row) => (100 + 20 * Math.sin(row * 12.9898)).toFixed(4);
/** @param {number} row */
const stamp = (row) => new Date(Date.UTC(2020, 0, 1) + row * 60_000).toISOString();
/** @param {number} row */
const german = (row) => stamp(row).replace(/(\d+)-(\d+)-(\d+)T(.{5}).*/, "$3.$2.$1 $4");

/** @type {Record<string, { header: string, line: (row: number) => string }>} */
const FILES = {
  "plain numbers": { header: "", line: level },
  "CSV, 4 columns": {
    header: "time,level,visits,state\n",
    line: (row) => `${stamp(row)},${level(row)},${row % 7},${row % 5 ? "up" : "down"}`,
  },
  "German CSV, newest first": {
    header: "Datum;Betrag\n",
    line: (row) => `${german(LARGE - row)};"1.${level(row).replace(".", ",").padStart(8, "0")} €"`,
  },
  "CSV, kb/s with Mb/s": {
    header: "time,rate\n",
    line: (row) => `${stamp(row)},${level(row)} ${row % 1000 < 600 ? "kb/s" : "Mb/s"}`,
  },
  "10 stacked series": {
    header: "shop,time,level\n",
    line: (row) => `shop ${"abcdefghij"[row % 10]},${stamp(Math.floor(row / 10))},${level(row)}`,
  },
  "JSON Lines": { header: "", line: (row) => `{"time":"${stamp(row)}","level":${level(row)}}` },
};

/**
 * Time is processor time, which other work disturbs least.
 * Memory is how far the reading lifts the process's peak, beyond the file's own bytes.
 * @param {string} path
 */
async function measure(path) {
  const bytes = readFileSync(path);
  await readTable(bytes.subarray(0, bytes.indexOf("\n", 20_000)));
  const [memory, start] = [process.memoryUsage.rss(), process.cpuUsage()];
  const { columns } = await readTable(bytes);
  const { user, system } = process.cpuUsage(start);
  const ms = (user + system) / 1000;
  return { ms, mb: (process.resourceUsage().maxRSS * 1024 - memory) / 1e6, rows: columns[0].values.length };
}

/**
 * @param {string} path
 * @param {(typeof FILES)[string]} file
 * @param {number} rows
 */
function bestOf(path, { header, line }, rows) {
  writeFileSync(path, header + Array.from({ length: rows }, (_, row) => line(row)).join("\n"));
  /** @type {Awaited<ReturnType<typeof measure>>[]} */
  const runs = Array.from({ length: REPEATS }, () =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--read", path], { encoding: "utf8" })),
  );
  if (runs[0].rows !== rows) throw new Error(`Read ${runs[0].rows} of ${rows} rows.`);
  return { ms: Math.min(...runs.map(({ ms }) => ms)), mb: Math.min(...runs.map(({ mb }) => mb)) };
}

/** @param {RegExp} wanted */
async function compare(wanted) {
  const folder = await mkdtemp(join(tmpdir(), "shiftpoint-table-"));
  console.log(`Node ${process.version}, ${cpus()[0]?.model}, best of ${REPEATS}\n`);
  console.log("| File | Time, 1M rows | Time ratio | Memory, 1M rows | Memory ratio |\n|---|---|---|---|---|");
  try {
    for (const [name, file] of Object.entries(FILES).filter(([name]) => wanted.test(name))) {
      const [small, large] = [SMALL, LARGE].map((rows) => bestOf(join(folder, "table"), file, rows));
      const [time, memory] = [large.ms / small.ms, large.mb / small.mb];
      const figures = [
        `${(large.ms / 1000).toFixed(2)} s`,
        time.toFixed(1),
        `${large.mb.toFixed(0)} MB`,
        memory.toFixed(1),
      ];
      console.log(`| ${name} | ${figures.join(" | ")} |`);
      if (Math.max(time, memory) > LARGEST_RATIO) process.exitCode = 1;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  if (process.exitCode) console.error(`\nA ratio is above ${LARGEST_RATIO}.`);
}

if (process.argv[2] === "--read") console.log(JSON.stringify(await measure(process.argv[3])));
else await compare(new RegExp(process.argv[2] ?? "", "i"));
