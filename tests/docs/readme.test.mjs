import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, read } from "./markdown.mjs";

const readme = read("README.md");

test("the command prints the answer that the README shows", () => {
  const [, args, file, shown] = readme.match(/^\$ npx shiftpoint (.*) < (\S+)\n([^`]*)```/m);
  const printed = execFileSync(process.execPath, [join(ROOT, "dist/command.js"), ...args.split(" ")], {
    input: readFileSync(join(ROOT, file)),
    env: { ...process.env, FORCE_COLOR: undefined },
    encoding: "utf8",
  });
  assert.equal(printed, shown);
});

test("the README's line for CI is the recipe's", () => {
  const gateIn = (text) => text.match(/^npx shiftpoint .*--fail-on-regression$/m)[0];
  assert.equal(gateIn(readme), gateIn(read("docs/recipes.md")));
});

test("each row of scores in the README is one that the benchmark wrote", () => {
  const scoresIn = (text) => text.match(/( \| (\d\.\d\d|–)){6}/g);
  const written = scoresIn(read("docs/accuracy.md"));
  for (const row of scoresIn(readme)) assert.ok(written.includes(row), row);
});
