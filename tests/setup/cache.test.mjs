import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratchFolder } from "../support/scratch.mjs";

process.env.SHIFTPOINT_CACHE = scratchFolder();
const { CACHE, cached } = await import("../../scripts/setup/cache.mjs");

const writing = (name) => (folder) => writeFileSync(join(folder, name), "");
const entriesOf = (name) => readdirSync(CACHE).filter((entry) => entry.startsWith(name));

test("an entry is made once", () => {
  cached("once", writing("first"));
  assert.deepEqual(readdirSync(cached("once", writing("second"))), ["first"]);
});

test("a failure leaves nothing behind", () => {
  assert.throws(() => cached("failing", () => assert.fail("no network")), /no network/);
  assert.deepEqual(entriesOf("failing"), []);
});

test("after a killed set-up, the next one starts afresh and clears its draft away", () => {
  const script = `import { cached } from "${new URL("../../scripts/setup/cache.mjs", import.meta.url)}";
    cached("killed", () => process.kill(process.pid, "SIGKILL"));`;
  const { pid } = spawnSync(process.execPath, ["--input-type=module", "--eval", script]);
  assert.deepEqual(entriesOf("killed"), [`killed.draft-${pid}`]);

  assert.deepEqual(readdirSync(cached("killed", writing("whole"))), ["whole"]);
  assert.deepEqual(entriesOf("killed"), ["killed"]);
});

test("the draft of a set-up that is still running is left alone", () => {
  mkdirSync(join(CACHE, `shared.draft-${process.ppid}`));
  cached("shared", writing("ours"));
  assert.deepEqual(entriesOf("shared").sort(), ["shared", `shared.draft-${process.ppid}`]);
});

test("when another set-up finishes first, its entry is used", () => {
  const entry = cached("race", (draft) => {
    writing("ours")(draft);
    mkdirSync(join(CACHE, "race"));
    writing("theirs")(join(CACHE, "race"));
  });
  assert.deepEqual(readdirSync(entry), ["theirs"]);
  assert.deepEqual(entriesOf("race"), ["race"]);
});
