import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../../scripts/shell.mjs";
import { csvOf, DAY, HOUR } from "../report/support.mjs";
import { file, folder, levels, run } from "./installed.mjs";

const hash = (row) => (0xabc0000 + row).toString(16).padEnd(40, "e");
const history = (columns) => csvOf({ commit: Object.values(columns)[0].map((_, row) => hash(row)), ...columns }, DAY);
const on = (columns, ...flags) => run(flags, { input: history(columns) });

const SLOWER = levels(1, [100, 100], [20, 130]);
const REVERTED = levels(2, [60, 100], [20, 130], [40, 100]);

test("--fail-on-regression fails only for a move for the worse that still holds", async () => {
  const codeOf = async (columns, ...flags) => (await on(columns, "--fail-on-regression", ...flags)).code;
  const faster = levels(3, [100, 100], [20, 70]);
  assert.equal(await codeOf({ ms: SLOWER }), 1);
  assert.equal(await codeOf({ ms: REVERTED }), 0);
  assert.equal(await codeOf({ ms: REVERTED }, "--direction", "up", "--min-shift", "5%"), 0);
  assert.equal(await codeOf({ ms: faster }), 0);
  assert.equal(await codeOf({ "parse (ops/s)": faster }), 1);
  assert.equal(await codeOf({ "parse (ops/s)": SLOWER }), 0);
  assert.equal(await codeOf({ score: SLOWER }, "--higher-is-better", "score"), 0);
  assert.equal(await codeOf({ ms: SLOWER }, "--last", "19"), 0);
  assert.equal(await codeOf({ ms: SLOWER }, "--since", hash(100).slice(0, 7)), 1);
  assert.equal(await codeOf({ ms: SLOWER }, "--since", hash(101)), 0);
  assert.equal((await on({ ms: REVERTED }, "--fail-on-change")).code, 1);
});

test("every form of output names the commit", async () => {
  assert.match((await on({ ms: SLOWER })).out, /^1\. ms rose 30%, .*, at commit abc0064, and that still holds$/m);
  assert.match((await on({ ms: SLOWER }, "--markdown")).out, /^\| \*\*Regression\*\* \| ms rose 30%.* \| abc0064 \|$/m);
  const { events, findings } = JSON.parse((await on({ ms: SLOWER }, "--json")).out);
  for (const { id, idRange } of [events[0], findings[0]])
    assert.deepEqual([id, idRange], [hash(100), [hash(100), hash(100)]]);
});

test("it never says no change where it cannot tell", async () => {
  for (const [columns, flags, expected] of [
    [{ ms: levels(1, [4, 100]) }, [], /too few points to tell: there are 4/],
    [{ ms: SLOWER }, ["--since", "2030-01-01"], /since 1 Jan 2030, which is after the last row, of 29 Apr 2024/],
    [
      { ms: levels(1, [100, 10], [2, 50]) },
      [],
      /nothing confirmed yet.*ms: the last 2 points are 5 times what is expected/s,
    ],
  ]) {
    for (const form of [[], ["--markdown"], ["--json"]]) {
      const { out, code } = await on(columns, ...flags, ...form);
      assert.doesNotMatch(out, /no change/);
      assert.match(out, form[0] === "--json" ? /"summary":"(too few|no rows|nothing confirmed)/ : expected);
      assert.equal(code, 0);
    }
  }
});

test("--json carries the doubts, and has a line for a file that failed", async () => {
  const doubtful = file("doubtful.csv", csvOf({ depth: levels(1, [100, 10]).with(40, -999) }));
  const { out, code } = await run(["absent.csv", doubtful, "--json"]);
  const [failed, read] = out
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.deepEqual(
    [failed, read.doubts.map(({ option }) => option), code],
    [{ file: "absent.csv", error: "no such file" }, ["missing"], 2],
  );
  assert.match((await run(["absent.csv", "--markdown"])).out, /^### absent.csv: not analysed\n\nError: no such file/);
});

test("text from a file stays text in Markdown", async () => {
  const names = ["a|b", "@someone", "<img src=x>", "[x](http://e.com)", "`*_#12_*`", "back\\|slash"];
  const columns = names.map((name, nth) => [name, levels(nth + 1, [20 + 15 * nth, 100], [120 - 15 * nth, 150])]);
  const { out } = await on(Object.fromEntries(columns), "--markdown");
  const rows = out.split("\n").filter((line) => line.startsWith("|"));
  const cellsOf = (row) => row.match(/(?:\\.|[^\\|])+/g).map((cell) => cell.trim());
  assert.deepEqual(
    rows.map((row) => cellsOf(row).length),
    Array(2 + names.length).fill(3),
  );
  const sentences = rows.slice(2).map((row) => cellsOf(row)[1]);
  for (const sentence of sentences)
    assert.doesNotMatch(sentence.replace(/\\.|&#?\w+;/g, " "), /[<>`*_[\]]|@\w|#\d|:\/\//);
  const shown = (text) =>
    text.replace(/\\(.)/g, "$1").replaceAll("&#8203;", "").replaceAll("&lt;", "<").replaceAll("&gt;", ">");
  assert.deepEqual(sentences.map((sentence) => shown(sentence).split(" rose")[0]).sort(), [...names].sort());
});

test("many events fit a screen or two, with a count of the rest and no regression among them", async () => {
  const gains = Array.from({ length: 30 }, (_, nth) => [
    `gain${nth}`,
    levels(nth + 1, [20 + 5 * nth, 100], [180 - 5 * nth, 20]),
  ]);
  const columns = { ...Object.fromEntries(gains), slow: levels(40, [183, 100], [17, 110]) };
  const { out } = await on(columns);
  assert.ok(out.split("\n").length <= 50);
  assert.match(out, /^8\. slow rose 10%.*\nand 23 more events, 23 lasting and 0 recovered; --all prints them$/m);
  assert.match((await on(columns, "--all")).out, /^31\. slow rose/m);
});

test("--ignore takes dates, whose last day counts whole, or commits", async () => {
  const input = csvOf({ ms: levels(1, [72, 100], [48, 300], [100, 100]) }, HOUR);
  const countWith = async (...flags) => JSON.parse((await run(["--json", ...flags], { input })).out).findings.length;
  assert.equal(await countWith("--ignore", "2024-01-04..2024-01-05"), 0);
  assert.equal(await countWith("--ignore", "2024-01-04", "--ignore", "2024-01-05"), 0);
  assert.equal(await countWith("--ignore", "2024-01-04..2024-01-05", "--time-zone", "Asia/Tokyo"), 2);
  assert.match((await on({ ms: REVERTED }, "--ignore", `${hash(60)}..${hash(79)}`)).out, /no change/);
});

test("--time-zone writes dates, and reads those of flags, on that wall clock", async () => {
  const input = csvOf({ ms: levels(1, [108, 100], [100, 150]) }, HOUR);
  const since = async (date) => (await run(["--time-zone", "America/New_York", "--since", date], { input })).out;
  assert.match(await since("2024-01-05 07:00"), /since 5 Jan 2024, 07:00\n\n1\. .* on 5 Jan 2024 at 07:00,/);
  assert.match(await since("2024-01-05 07:01"), /no change/);
  assert.match(
    (await run(["--follow", "--time-zone", "America/New_York"], { input })).out,
    /on 5 Jan 2024 at 07:00\n$/,
  );
});

test("the recipe for GitHub Actions writes the job's summary, and fails the job for a regression", () => {
  const [, step] = readFileSync(join(ROOT, "docs/recipes.md"), "utf8").match(
    /^ +run: (npx shiftpoint history\.csv .*)$/m,
  );
  for (const [ms, status, said] of [
    [SLOWER, 1, /\*\*Regression\*\*/],
    [levels(2, [100, 100], [10, 130], [10, 100]), 0, /Recovered/],
  ]) {
    file("history.csv", history({ ms }));
    const summary = join(folder, file("summary.md", ""));
    const env = { ...process.env, GITHUB_STEP_SUMMARY: summary, npm_config_offline: "true" };
    assert.equal(spawnSync("bash", ["-e", "-c", step], { cwd: folder, env }).status, status);
    assert.match(readFileSync(summary, "utf8"), said);
  }
});

test("--runs reads a folder or files as one history, and names a file that cannot be read", async () => {
  mkdirSync(join(folder, "runs/deep"), { recursive: true });
  const names = levels(1, [20, 100], [10, 130]).map((ms, nth) =>
    file(
      `runs/${nth < 5 ? "deep/" : ""}${nth}.json`,
      JSON.stringify({ results: [{ command: "build", mean: ms / 1000 }] }),
    ),
  );
  const broken = file("runs/30.json", "{");
  for (const paths of [["runs"], [...names, broken]]) {
    const { out, err, code } = await run(["--runs", ...paths, "--fail-on-regression"]);
    assert.match(
      out,
      /^1\. build rose 30%, from 0\.1 to 0\.13 s, at point 20, at file 20\.json, and that still holds$/m,
    );
    assert.match(err, /^shiftpoint: [^\n]*Passed over "30\.json"\. The file is not valid JSON[^\n]*\n$/);
    assert.equal(code, 1);
  }
  assert.match((await run([names[0]])).err, /one run of hyperfine.*--runs/);
});
