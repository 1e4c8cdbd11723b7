import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { npmTool } from "../../scripts/shell.mjs";
import { runIn } from "../support/scratch.mjs";
import { ALL_FOUND, PLANTED } from "./planted.mjs";
import { installProject } from "./project.mjs";

const folder = await installProject("typescript");
copyFileSync(join(folder, "usage.ts"), join(folder, "usage.cts"));

// The old target has no Symbol.dispose in its library.
const STRICT = ["--strict", "--exactOptionalPropertyTypes", "--skipLibCheck", "false", "--target", "es2020"];

const SETTINGS = [
  { resolution: "nodenext", module: "nodenext", source: "usage.ts", output: "usage.js" },
  { resolution: "nodenext", module: "nodenext", source: "usage.cts", output: "usage.cjs" },
  { resolution: "bundler", module: "esnext", source: "usage.ts", output: "usage.js" },
];

for (const { resolution, module, source, output } of SETTINGS) {
  test(`strict TypeScript compiles ${source} under ${resolution} resolution`, async () => {
    const settings = ["--module", module, "--moduleResolution", resolution, "--outDir", resolution];
    await runIn(folder, npmTool("tsc"), source, ...STRICT, ...settings);
    const { firstChange, changesIn } = await import(pathToFileURL(join(folder, resolution, output)));
    assert.deepEqual([firstChange(PLANTED.values).index], ALL_FOUND.push);
    assert.deepEqual(await changesIn(PLANTED.csv), ALL_FOUND.csv.changes);
  });
}
