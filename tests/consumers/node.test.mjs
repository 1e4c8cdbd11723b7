import { test } from "node:test";
import { npmTool } from "../../scripts/shell.mjs";
import { runIn } from "../support/scratch.mjs";
import { assertNodeFindsAll, installProject } from "./project.mjs";

const folder = await installProject("node");

for (const script of ["import.js", "require.cjs"]) {
  test(`Node runs ${script}`, () => assertNodeFindsAll(folder, script));

  test(`Node runs ${script} with a broken fetch`, () =>
    assertNodeFindsAll(folder, "--require", "./broken-fetch.cjs", script));
}

test("esbuild makes one CommonJS file that Node runs", async () => {
  await runIn(folder, npmTool("esbuild"), "import.js", "--bundle", "--minify", "--platform=node", "--outfile=out.cjs");
  await assertNodeFindsAll(folder, "out.cjs");
});
