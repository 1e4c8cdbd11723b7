import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { ROOT } from "../../scripts/shell.mjs";
import { csvOf, DAY } from "../report/support.mjs";
import { runIn } from "../support/scratch.mjs";
import { file, folder, levels, run, start } from "./installed.mjs";

const CSV = csvOf(
  {
    queue: levels(1, [50, 40], [150, 30]),
    "p95 (ms)": levels(2, [150, 149], [50, 186]),
    p50: levels(3, [150, 100], [50, 104]),
    idle: levels(4, [200, 7]),
  },
  DAY,
);
const METRICS = file("metrics.csv", CSV);
const QUIET = file("quiet.csv", csvOf({ idle: levels(5, [200, 7]) }));

const seriesIn = async (...flags) =>
  JSON.parse((await run([METRICS, "--json", ...flags])).out).findings.map(({ series }) => series);

test("npx prints the events, largest first, with the figures of those that came together", async () => {
  const lines = (await runIn(folder, "npx", "--no", "shiftpoint", METRICS)).split("\n");
  assert.deepEqual(lines.slice(0, 7), [
    "metrics.csv: 3 changes in 3 of 4 series",
    "",
    "1. p95 and p50 rose 4–25%, on 30 May 2024, and that still holds",
    "   p95 rose 25%, from 149 to 186 ms",
    "   p50 rose 4%, from 100 to 104",
    "2. queue fell 25%, from 40 to 30, on 20 Feb 2024, and that still holds",
    "",
  ]);
});

test("each series that changed has a plot, with its mark under the step", async () => {
  const { out, err, code } = await run([METRICS]);
  assert.deepEqual([err, code], ["", 0]);
  const plots = out
    .trimEnd()
    .split("\n\n")
    .slice(2)
    .map((plot) => plot.split("\n"));
  assert.deepEqual(
    plots.map(([title]) => title),
    ["p95 (ms)", "queue", "p50"],
  );
  const [, top, , , bottom, marks, axis] = plots[0];
  assert.match(top, /^186 ┤ +[▀█]+$/);
  assert.match(bottom, /^149 ┤[▄█]+$/);
  assert.ok(Math.abs(marks.indexOf("^1") - top.search(/[▀█]/)) <= 1);
  assert.match(axis, /^ +1 Jan 2024 +18 Jul 2024$/);
  assert.ok(plots.flat().every(({ length }) => length <= 80));
});

test("flags narrow the report", async () => {
  assert.deepEqual(await seriesIn("--column", "queue", "--column=p50"), ["queue", "p50"]);
  assert.deepEqual(await seriesIn("--top", "1"), ["p95 (ms)"]);
  assert.deepEqual(await seriesIn("--direction", "down"), ["queue"]);
  assert.deepEqual(await seriesIn("--min-shift", "5%"), ["p95 (ms)", "queue"]);
  assert.deepEqual(await seriesIn("--min-shift", "12"), ["p95 (ms)"]);
  assert.deepEqual(await seriesIn("--together", "--sensitivity", "0.25"), ["all series", "all series"]);
});

test("--since counts back from the last row, or takes a date in UTC", async () => {
  assert.deepEqual(await seriesIn("--since", "49d"), ["p95 (ms)", "p50"]);
  assert.deepEqual(await seriesIn("--since", "48d"), []);
  const { out } = await run([METRICS, "--since", "2024-05-30 00:00"], { env: { TZ: "America/Denver" } });
  assert.match(out, /^metrics.csv: 2 changes in 2 of 4 series since 30 May 2024\n/);
});

test("--period sets the cycle, or turns it off", async () => {
  const load = levels(1, [480, 100]).map((value, row) => Number(value) + 9 * Math.sin((Math.PI * row) / 12));
  const cycleWith = async (period) =>
    JSON.parse((await run(["-", "--json", "--period", period], { input: csvOf({ load }) })).out).series[0].cycleText;
  assert.equal(await cycleWith("day"), "load repeats every day");
  assert.equal(await cycleWith("none"), null);
});

test("--waveform finds a change in the shape of a wave", async () => {
  const input = levels(1, [2000, 0]).map(
    (jolt, row) => jolt / 2 + (row < 1000 ? Math.sin((Math.PI * row) / 10) : (row % 20) / 8.2 - 1.16),
  );
  const { findings } = JSON.parse((await run(["-", "--json", "--waveform"], { input: input.join("\n") })).out);
  assert.deepEqual(
    findings.map(({ change }) => [change.channels[0].kind, Math.abs(change.index - 1000) <= 40]),
    [["distribution", true]],
  );
});

test("--json gives a line for each file, with no array of points", async () => {
  const { out } = await run([METRICS, QUIET, "--json"]);
  const reports = out
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    reports.map(({ file, findings }) => [file, findings.length]),
    [
      [METRICS, 3],
      [QUIET, 0],
    ],
  );
  const [series] = reports[0].series;
  assert.deepEqual(Object.keys(series).sort(), [
    "changes",
    "channels",
    "cycleText",
    "cycles",
    "driftText",
    "latestStart",
    "latestText",
    "name",
    "segments",
  ]);
  assert.deepEqual(series.channels, [{ name: "p95 (ms)", column: "p95 (ms)", type: "real", unit: "ms" }]);
});

test("a pipe is read with or without -, and bare numbers are placed by point", async () => {
  const input = levels(1, [60, 10], [60, 20]).join("\n");
  const { out } = await run(["-"], { input });
  assert.equal((await run([], { input })).out, out);
  assert.match(
    out,
    /^standard input: 1 change in 120 points\n\n1\. .* rose 100%, from 10 to 20, at point 60, and that still holds\n/,
  );
});

test("--fail-on-change exits with 1 only if a change is reported, and bad input wins", async () => {
  const codeOf = async (...args) => (await run([...args, "--fail-on-change"])).code;
  assert.equal(await codeOf(QUIET), 0);
  assert.equal(await codeOf(METRICS, QUIET), 1);
  assert.equal(await codeOf(METRICS, "--min-shift", "50%"), 0);
  assert.equal(await codeOf("absent.csv", METRICS), 2);
});

test("doubts go to standard error, with the flag that settles them", async () => {
  const input = csvOf({ depth: levels(1, [100, 10]).with(40, -999) });
  const { out, err } = await run(["-", "--json"], { input });
  assert.match(err, /^shiftpoint: standard input: .*-999.*--read missing=.*\n$/);
  assert.deepEqual(JSON.parse(out).findings, []);
  assert.equal((await run(["-", "--read", "missing=-999"], { input })).err, "");
});

test("--column matches a name without its unit, and --list-columns says how each was read", async () => {
  assert.deepEqual(await seriesIn("--column", "p95"), ["p95 (ms)"]);
  const { out } = await run(["--list-columns"], {
    input: "date,commit,wait\n2024-01-01,a1f,5 ms\n2024-01-02,b2e,6 ms\n2024-01-03,c3d,9 ms",
  });
  assert.match(out, /^date +time +orders the rows\ncommit +category +identifiers\nwait +real +ms +analysed$/m);
  const chosen = await run(["--list-columns", "--column", "b"], { input: "a,b\n5,1\n9,7\n6,2" });
  assert.match(chosen.out, /^a +\w+ +not asked for\nb +\w+ +analysed$/m);
});

test("a hint gives separators as words, which --read takes", async () => {
  const input = levels(1, [30, 5])
    .map((_, row) => `${(row * 7) % 11},${1 + (row % 9)}`)
    .join("\n");
  assert.match((await run([], { input })).err, /--read delimiter=VALUE, where VALUE is nothing or comma\.\n$/);
  assert.match((await run(["--read", "delimiter=comma"], { input })).out, /2 series/);
});

for (const [args, message] of [
  [[], /name a file/],
  [["absent.csv"], /absent\.csv: no such file/],
  [["."], /is a folder/],
  [[file("empty.csv", "")], /empty/],
  [[METRICS, "--colum", "a"], /unknown flag --colum/],
  [[METRICS, "--column"], /--column needs a value/],
  [[METRICS, "--column", "--json"], /--column needs a value/],
  [[METRICS, "--json=yes"], /--json takes no value/],
  [[METRICS, "--column", "p99"], /no column "p99"; the table has "queue"/],
  [[METRICS, "--since", "lately"], /--since must be/],
  [[METRICS, "--since", "2024-02-30"], /--since must be/],
  [[file("bare.txt", "1\n2\n5\n"), "--since", "7d"], /--since needs times/],
  [[METRICS, "--min-shift", "%"], /--min-shift must be/],
  [[METRICS, "--direction", "left"], /--direction must be/],
  [[METRICS, "--sensitivity", "2"], /--sensitivity must be from 0 to 1/],
  [[METRICS, "--period", "often"], /--period must be/],
  [[METRICS, "--top", "0"], /--top must be/],
  [[METRICS, "--read", "colour=red"], /Unknown option "colour"/],
  [[METRICS, "--waveform", "--min-shift", "5%"], /--min-shift does not go with --waveform/],
  [[METRICS, "--last", "0"], /--last must be/],
  [[METRICS, "--ignore", "2024-01-01.."], /--ignore must be/],
  [[METRICS, "--ignore", "soon..later"], /--ignore must be/],
  [[METRICS, "--time-zone", "Europe/Atlantis"], /unknown time zone.*Europe\/Atlantis/],
  [[METRICS, "--higher-is-better", "speed"], /no column "speed"/],
  [[METRICS, "--json", "--markdown"], /--json does not go with --markdown/],
  [["--follow", "--fail-on-regression"], /does not go with --follow/],
  [[METRICS, "--follow"], /--follow reads standard input/],
  [["-", "--follow", "--top", "3"], /--top does not go with --follow/],
]) {
  test(`one line and exit code 2 for: shiftpoint ${args.join(" ")}`, async () => {
    const { out, err, code } = await run(args);
    assert.deepEqual([out, code], ["", 2]);
    assert.match(err, /^shiftpoint: [^\n]+\n$/);
    assert.match(err, message);
  });
}

test("--version is the package's, and --help names the flags that the docs do", async () => {
  assert.equal((await run(["--version"])).out, `${JSON.parse(readFileSync(`${ROOT}/package.json`)).version}\n`);
  const flagsIn = (page) => [...new Set(page.match(/(?<!-)--[a-z][a-z-]+/g))].sort();
  assert.deepEqual(flagsIn((await run(["--help"])).out), flagsIn(readFileSync(`${ROOT}/docs/command.md`, "utf8")));
});

/** Makes the command's output pass for a terminal's. */
const TERMINAL = {
  TERM: "xterm",
  NODE_OPTIONS: `--require ./${file("terminal.cjs", "process.stdout.isTTY = process.stderr.isTTY = true;")}`,
};

test("a terminal gets colour, unless NO_COLOR is set", async () => {
  assert.ok((await run([METRICS], { env: TERMINAL })).out.includes("\x1b["));
  assert.equal((await run([METRICS], { env: { ...TERMINAL, NO_COLOR: "1" } })).out, (await run([METRICS])).out);
});

test("a long file shows progress on a terminal, and wipes it", async () => {
  const long = file("long.csv", csvOf({ a: levels(1, [40_000, 5]) }));
  assert.match((await run([long], { env: TERMINAL })).err, /Reading… \d+%.*Analysing… 100%\r\r +\r$/s);
  assert.equal((await run([long])).err, "");
});

test("control characters in a file never reach the terminal", async () => {
  const name = "a\x1b[2J\x07\x9b\u202eb";
  const rows = levels(1, [60, 10], [60, 20])
    .with(5, -999)
    .map((value, row) => ({ [name]: Number(value), state: row < 60 ? "ok" : name }));
  const path = file("odd\x1b.json", JSON.stringify(rows));
  for (const flags of [[], ["--json"], ["--column", "absent"]]) {
    const { out, err } = await run([path, ...flags]);
    assert.match(out + err, /a\\u001b\[2J/);
    assert.doesNotMatch((out + err).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  }
  assert.ok(JSON.parse((await run([path, "--json"])).out).series.some((series) => series.name === name));
});

test("a closed pipe ends it quietly, with the exit code that it would have had", async () => {
  const child = start([QUIET, METRICS, "--fail-on-change"]);
  child.stdout.destroy();
  assert.deepEqual(await Promise.all([text(child.stderr), once(child, "close")]), ["", [1, null]]);
});
