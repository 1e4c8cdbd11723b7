// Each recipe is a module that its first line names. The tests supply what would surround it.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { knownFailure } from "../package/planted.mjs";
import { examplesIn, projectWith, ROOT } from "./markdown.mjs";
import { WebWorker } from "./web-worker.mjs";

const recipes = examplesIn("docs/recipes.md").map(({ code }) => [code.match(/^\/\/ (\S+\.js)\n/)?.[1], code]);
const folder = projectWith(Object.fromEntries(recipes));
const load = (name) => import(pathToFileURL(join(folder, name)));

const STEP = 200;
const steady = Array.from({ length: 2 * STEP }, (_, at) => 20 + Math.sin(at * at));
const stepped = steady.map((value, at) => value + (at < STEP ? 0 : 10));
/** Cut just after the step, so that only a detector that remembers the first part can find it. */
const parts = [stepped.slice(0, STEP + 1), stepped.slice(STEP + 1)];

function assertStep(changes) {
  const found = changes.map(({ index }) => index);
  assert.deepEqual(found, [STEP]);
}

const collect = (source) => Readable.from(source).toArray();

/** Stretches of `[points, level]`, with a little noise. */
function levels(...stretches) {
  return stretches
    .flatMap(([points, level]) => Array(points).fill(level))
    .map((level, at) => level + Math.sin(at * at) / 4);
}

const TESTS = {
  "alert.js"({ latencyAlert }) {
    const alerts = [];
    const record = latencyAlert((text) => alerts.push(text));
    for (const [minute, latency] of levels([200, 140], [200, 147], [200, 120], [200, 150]).entries()) {
      record(latency, Date.UTC(2024, 2, 3, 4, minute));
    }
    assert.deepEqual(alerts, ["latency rose 25%, from 120 to 150 ms, on 3 Mar 2024 at 14:00"]);
  },

  async "regressions.js"({ regressions }) {
    const history = levels([40, 100], [30, 130], [50, 100], [35, 103], [20, 123.6]);
    const found = await regressions(history.map((ms, run) => ({ commit: `c${run}`, ms })));
    assert.deepEqual(
      found.map(({ idRange }) => idRange),
      [["c155", "c155"]],
    );
    assert.match(found[0].text, /^ms rose 20%/);
  },

  "feed.js"({ watch }) {
    const [socket, changes] = [new EventTarget(), []];
    watch(socket, (change) => changes.push(change));
    for (const message of stepped.map((latency) => ({ latency })).with(50, {})) {
      socket.dispatchEvent(new MessageEvent("message", { data: JSON.stringify(message) }));
    }
    socket.dispatchEvent(new Event("close"));
    assertStep(changes);
  },

  async "stream.js"({ changeStream }) {
    assertStep(await collect(ReadableStream.from(stepped).pipeThrough(changeStream())));
  },

  async "iterable.js"({ changesIn }) {
    assertStep(await collect(changesIn(Readable.from(stepped))));
  },

  async "background.js"({ detectInWorker }) {
    globalThis.Worker = WebWorker;
    assertStep((await detectInWorker(Float64Array.from(stepped))).changes);
    await assert.rejects(detectInWorker(stepped, { sensitivity: 2 }), /sensitivity/);
  },

  "keyed.js"({ record, forget }) {
    const results = stepped.map((value, at) => ({ a: record("a", value), b: record("b", steady[at]) }));
    assertStep(results.flatMap(({ a }) => a ?? []));
    assert.ok(results.every(({ b }) => b === null));
    forget("a");
    assertStep(stepped.flatMap((value) => record("a", value) ?? []));
  },

  "reload.js"({ lastingDetector }) {
    const items = new Map();
    globalThis.localStorage = {
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, value) => items.set(key, String(value)),
    };
    function visit(values) {
      globalThis.document = new EventTarget();
      const { changes } = lastingDetector("latency").pushMany(values);
      document.hidden = true;
      document.dispatchEvent(new Event("visibilitychange"));
      return changes;
    }
    assertStep(parts.flatMap(visit));
  },

  async "job.js"({ continueSeries }) {
    const items = new Map();
    const store = { get: async (id) => items.get(id), set: async (id, bytes) => items.set(id, Buffer.from(bytes)) };
    const changes = [];
    for (const values of parts) changes.push(...(await continueSeries(store, "latency", values)));
    assertStep(changes);
  },
};

for (const [name, check] of Object.entries(TESTS)) {
  test(`${name} finds a planted step`, async () => check(await load(name)));
}

function gate(...stretches) {
  const [, args] = readFileSync(join(ROOT, "docs/recipes.md"), "utf8").match(/^npx shiftpoint (history\.csv .*)$/m);
  const rows = levels(...stretches).map((ms, run) => `${new Date(run * 6 * 3_600_000).toISOString()},c${run}f,${ms}`);
  writeFileSync(join(folder, "history.csv"), ["date,commit,parse", ...rows].join("\n"));
  return spawnSync(process.execPath, [join(ROOT, "dist/command.js"), ...args.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
}

knownFailure("the CI gate tells a planted rise of 10% to the digit", () =>
  assert.match(gate([100, 100], [12, 110]).stdout, /parse rose 10%/),
);

test("the CI gate fails on a recent slowdown, and on nothing else", () => {
  const { status, stdout } = gate([100, 100], [12, 110]);
  assert.equal(status, 1);
  // The noise leaves the rise uncertain by a twentieth of a point.
  assert.match(stdout, /parse rose (9\.9|10)%.*, at commit c100f, and that still holds\n/);
  const passing = {
    old: [
      [60, 100],
      [52, 110],
    ],
    reverted: [
      [100, 100],
      [10, 110],
      [10, 100],
    ],
    faster: [
      [100, 100],
      [12, 90],
    ],
    slight: [
      [100, 100],
      [12, 103],
    ],
    spike: [
      [100, 100],
      [1, 150],
    ],
  };
  for (const [name, stretches] of Object.entries(passing)) assert.equal(gate(...stretches).status, 0, name);
});

test("every recipe is run", () => {
  // background.js starts worker.js.
  assert.deepEqual(recipes.map(([name]) => name).sort(), [...Object.keys(TESTS), "worker.js"].sort());
});
