// Each recipe is a module that its first line names. The tests supply what would surround it.

import assert from "node:assert/strict";
import { join } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { examplesIn, projectWith } from "./markdown.mjs";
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

const TESTS = {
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

test("every recipe is run", () => {
  // background.js starts worker.js.
  assert.deepEqual(recipes.map(([name]) => name).sort(), [...Object.keys(TESTS), "worker.js"].sort());
});
