// The entry as npm installs it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { installProject } from "../consumers/project.mjs";
import { runIn } from "../support/scratch.mjs";

const folder = await installProject("node");

test("the report and the command have no wasm of their own", () => {
  for (const name of ["report.js", "report.cjs", "workerd/report.js", "command.js"]) {
    const code = readFileSync(join(folder, "node_modules/shiftpoint/dist", name), "utf8");
    assert.doesNotMatch(code, /WebAssembly|generated\/bytes/, name);
  }
});

for (const [conditions, within] of [
  [[], "dist"],
  [["workerd"], "workerd"],
]) {
  test(`a bundle of both entries has one detector, from ${within}`, () => {
    const stdin = { contents: 'export * from "shiftpoint"; export * from "shiftpoint/report";', resolveDir: folder };
    const { metafile } = buildSync({
      stdin,
      conditions,
      bundle: true,
      format: "esm",
      external: ["*.wasm"],
      metafile: true,
      write: false,
    });
    const files = Object.keys(metafile.inputs).filter((path) => path !== "<stdin>");
    assert.deepEqual(files.map((path) => `${basename(dirname(path))}/${basename(path)}`).sort(), [
      `${within}/index.js`,
      `${within}/report.js`,
    ]);
  });
}

test("CommonJS can require it", async () => {
  const program = `require("shiftpoint/table").readTable("x\\n" + "10.5\\n".repeat(30) + "21\\n".repeat(30))
    .then((table) => console.log(require("shiftpoint/report").analyse(table).findings[0].when))`;
  assert.equal(await runIn(folder, process.execPath, "--input-type=commonjs", "--eval", program), "point 30\n");
});
