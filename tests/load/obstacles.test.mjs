// When the wasm cannot start, importing still works and the first use says why.

import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { ROOT } from "../../scripts/shell.mjs";
import { launchChromium } from "../support/chromium.mjs";
import { runIn, scratchFolder } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";

const FIRST_USE = `try {
  globalThis.outcome = "started at " + new Detector().push(1).index;
} catch (error) {
  globalThis.outcome = error.message;
}`;

const folder = scratchFolder();
cpSync(join(ROOT, "dist/index.js"), join(folder, "shiftpoint.js"));
writeFileSync(join(folder, "main.js"), `import { Detector } from "./shiftpoint.js";\n${FIRST_USE}`);
writeFileSync(join(folder, "index.html"), '<script type="module" src="main.js"></script>');

const browser = await launchChromium();
after(() => browser.close());

async function outcomeInPage(policy) {
  const site = await serve(folder, { headers: { "content-security-policy": policy } });
  try {
    const page = await browser.newPage();
    await page.goto(site.url);
    return await page.evaluate(() => globalThis.outcome);
  } finally {
    await site.close();
  }
}

function outcomeInNode({ flags = [], before = "" }) {
  const script = `${before}\nconst { Detector } = require("shiftpoint");\n${FIRST_USE}\nconsole.log(outcome);`;
  return runIn(ROOT, process.execPath, ...flags, "--eval", script);
}

/** Makes Node stand in for an engine that throws `error` for the modules whose `bytes` meet `condition`. */
function refusing(condition, error) {
  return `WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, [bytes]) {
      if (${condition}) throw ${error};
      return new Module(bytes);
    },
  });`;
}

test("a policy without wasm-unsafe-eval is named, with the cure", async () => {
  assert.match(await outcomeInPage("default-src 'self'"), /'wasm-unsafe-eval'.*Content Security Policy/);
});

test("wasm-unsafe-eval is all that a policy must allow", async () => {
  assert.equal(await outcomeInPage("default-src 'none'; script-src 'self' 'wasm-unsafe-eval'"), "started at 0");
});

test("an engine without WebAssembly is named", async () => {
  assert.match(await outcomeInNode({ flags: ["--jitless"] }), /WebAssembly is missing or switched off/);
});

test("an engine without SIMD is named", async () => {
  const hasV128 = "bytes.includes(0x7b)";
  const before = refusing(hasV128, 'new WebAssembly.CompileError("invalid value type")');
  assert.match(await outcomeInNode({ before }), /lacks WebAssembly SIMD.*Safari 16\.4/);
});

test("any other refusal is passed on, and not blamed on SIMD or the policy", async () => {
  const before = refusing("bytes.length > 4096", 'new RangeError("larger than 4KB on the main thread")');
  assert.match(await outcomeInNode({ before }), /refused the WebAssembly module \(RangeError: larger than 4KB/);
});

test("the wasm is compiled on first use, and only once", async () => {
  const script = `let compiled = 0;
    ${refusing("++compiled < 0", "null")}
    const { Detector } = require("shiftpoint");
    const onImport = compiled;
    new Detector();
    new Detector();
    console.log(JSON.stringify([onImport, compiled]));`;
  assert.deepEqual(JSON.parse(await runIn(ROOT, process.execPath, "--eval", script)), [0, 1]);
});
