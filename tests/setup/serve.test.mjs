import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { scratchFolder } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";

const folder = scratchFolder();
mkdirSync(join(folder, "site"));
for (const name of ["site/index.html", "site/a b.js", "site-notes.txt"]) writeFileSync(join(folder, name), name);
const { url, close } = await serve(join(folder, "site"), { base: "sub/path" });
after(close);

test("files are served on loopback under the sub-path", async () => {
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/sub\/path\/$/);
  assert.equal(await (await fetch(`${url}?query`)).text(), "site/index.html");
  assert.equal((await fetch(`${url}a%20b.js`)).headers.get("content-type"), "text/javascript");
});

test("nothing else is", async () => {
  for (const path of ["missing.js", "/index.html", "..%2Fsite-notes.txt", "%"]) {
    assert.equal((await fetch(new URL(path, url))).status, 404, path);
  }
});
