// Runs each example as a module. A line `console.log(...); // text` must print exactly that text.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { runIn } from "../support/scratch.mjs";
import { examplesIn, projectWith } from "./markdown.mjs";

const PROMISE = /console\.log\((.*)\); \/\/ (.*)$/gm;

/** What an example says it prints, and what each of those lines does print, over however many calls. */
async function run(code) {
  const promised = [];
  const marked = code.replace(
    PROMISE,
    (_, values, text) => `console.log("@${promised.push(text) - 1}@%s", __format(${values}));`,
  );
  const folder = projectWith({ "example.js": `${marked}\nimport { format as __format } from "node:util";` });
  const lines = (await runIn(folder, process.execPath, "example.js")).split("\n");
  const printedBy = (mark) => lines.filter((line) => line.startsWith(mark)).map((line) => line.slice(mark.length));
  return { promised, printed: promised.map((_, nth) => printedBy(`@${nth}@`).join("\n")) };
}

for (const page of ["README.md", "docs/api.md", "docs/reports.md", "docs/state.md", "docs/waveforms.md"]) {
  describe(page, () => {
    const examples = examplesIn(page);
    test("has examples", () => assert.notEqual(examples.length, 0));
    for (const { code, line } of examples) {
      test(`the example at line ${line} prints what it says`, async () => {
        const { printed, promised } = await run(code);
        assert.deepEqual(printed, promised);
      });
    }
  });
}

test("a wrong promise, a line that never runs and one that runs twice are all seen", async () => {
  const lines = [
    "console.log([1 + 1]); // [ 3 ]",
    'if (false) console.log("a"); // a',
    'for (const _ of [1, 2]) console.log("b"); // b',
  ];
  assert.deepEqual(await run(lines.join("\n")), { promised: ["[ 3 ]", "a", "b"], printed: ["[ 2 ]", "", "b\nb"] });
});
