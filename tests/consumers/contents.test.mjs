// What the published files hold, and what they cost a user's bundle.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { filesIn } from "../../scripts/build/files.mjs";
import { CACHE } from "../../scripts/setup/cache.mjs";
import { ROOT } from "../../scripts/shell.mjs";
import { knownFailure } from "../package/planted.mjs";
import { installProject } from "./project.mjs";

const folder = await installProject("node");
const dist = join(folder, "node_modules/shiftpoint/dist");
const read = (name) => readFileSync(join(dist, name), "utf8");
const scripts = filesIn(dist).filter((name) => /\.c?js$/.test(name));

/** The npm packages that a published script was made from, which esbuild names in a comment above each part. */
function librariesIn(name) {
  return [...new Set(Array.from(read(name).matchAll(/^\/\/ .*node_modules\/([^/]+)/gm), (match) => match[1]))];
}

function bundleDetector() {
  const options = { absWorkingDir: folder, bundle: true, minify: true, format: "esm", metafile: true, write: false };
  return buildSync({ entryPoints: ["detector-only.js"], ...options });
}

const gzipped = () => gzipSync(bundleDetector().outputFiles[0].contents).length;

knownFailure("importing Detector adds at most 200 kB, minified and gzipped", () => assert.ok(gzipped() <= 200_000));

test("importing Detector adds the size that the docs give, to within a twentieth", (t) => {
  const [, stated] = readFileSync(join(ROOT, "docs/performance.md"), "utf8").match(/adds (\d+) kB to a bundle/);
  t.diagnostic(`${gzipped()} bytes`);
  assert.ok(Math.abs(gzipped() / (1000 * stated) - 1) <= 0.05, `${gzipped()} bytes`);
});

test("importing Detector adds nothing of the table reader", () => {
  const inputs = Object.keys(bundleDetector().metafile.inputs).sort();
  assert.deepEqual(inputs, ["detector-only.js", "node_modules/shiftpoint/dist/index.js"]);
  assert.deepEqual(librariesIn("index.js"), []);
  assert.match(read("table.js"), /^\/\/ js\/table\//m);
  assert.doesNotMatch(read("index.js"), /^\/\/ js\/table\//m);
});

test("each bundled library keeps its licence, in a comment that minifiers keep", () => {
  assert.ok(scripts.flatMap(librariesIn).includes("papaparse"));
  for (const name of scripts) {
    for (const library of librariesIn(name)) {
      assert.match(read(name), new RegExp(`/\\*! Includes ${library} [^*]*copyright`, "i"), `${library} in ${name}`);
    }
  }
});

test("the detector needs no fetch and no URL of its own", () => {
  for (const name of ["index.js", "index.cjs"]) {
    assert.equal(read(name).match(/\bfetch\(|import\.meta|\bimport\(/)?.[0], undefined, name);
  }
});

test("no file names a folder of the machine that built it", () => {
  // The scripts hold this same module, as text.
  assert.ok(filesIn(dist).includes("workerd/shiftpoint.wasm"));
  for (const name of filesIn(dist)) {
    const content = read(name);
    for (const path of [`${ROOT}/`, CACHE, `${homedir()}/.`, "registry/src"]) {
      assert.ok(!content.includes(path), `${name} holds ${path}`);
    }
  }
});
