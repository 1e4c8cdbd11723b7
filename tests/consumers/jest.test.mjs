import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { npmTool } from "../../scripts/shell.mjs";
import { runIn } from "../support/scratch.mjs";
import { ALL_FOUND } from "./planted.mjs";
import { installProject } from "./project.mjs";

const folder = await installProject("jest");
writeFileSync(join(folder, "expected.json"), JSON.stringify(ALL_FOUND));

for (const environment of ["node", "jsdom"]) {
  test(`Jest passes in its ${environment} environment`, async () => {
    const args = ["--json", "--no-cache", `--env=${environment}`, `${environment}.spec.cjs`];
    const { numPassedTests, numTotalTests } = JSON.parse(await runIn(folder, npmTool("jest"), ...args));
    assert.ok(numTotalTests > 0);
    assert.equal(numPassedTests, numTotalTests);
  });
}
