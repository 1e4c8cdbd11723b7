import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { launchChromium } from "../support/chromium.mjs";
import { scratchFolder } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";
import { valuesOf, workbook } from "./support.mjs";

// Large enough that an unzipper would hand it to a worker of its own.
const VALUES = Array.from({ length: 30_000 }, (_, row) => row + 0.5);
const WORKBOOK = workbook({ Data: [["v"], ...VALUES.map((value) => [value])] });

const WORKER = `
  import { readTable } from "./table.js";
  onmessage = ({ data }) => readTable(data).then(postMessage, (error) => postMessage(error.message));
`;

test("the CommonJS entry reads a workbook", async () => {
  const { readTable } = createRequire(import.meta.url)("shiftpoint/table");
  assert.deepEqual(valuesOf(await readTable(WORKBOOK)), { v: VALUES });
});

test("a browser's worker reads a legacy code page and a workbook under a strict CSP", async (t) => {
  const folder = scratchFolder();
  cpSync(fileURLToPath(new URL("../../dist", import.meta.url)), folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), "<!doctype html>");
  writeFileSync(join(folder, "worker.js"), WORKER);
  const server = await serve(folder, { headers: { "content-security-policy": "default-src 'self'" } });
  t.after(() => server.close());
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  const readInWorker = (bytes) =>
    page.evaluate(async (bytes) => {
      const worker = new Worker("worker.js", { type: "module" });
      worker.postMessage(new File([Uint8Array.from(bytes)], "table"));
      const { data } = await new Promise((onmessage, onerror) => Object.assign(worker, { onmessage, onerror }));
      return data.columns?.map(({ name, values }) => [name, Array.from(values)]) ?? data;
    }, Array.from(bytes));

  assert.deepEqual(await readInWorker(Buffer.from("Größe \x80\n1.5\n", "latin1")), [["Größe €", [1.5]]]);
  assert.deepEqual(await readInWorker(WORKBOOK), [["v", VALUES]]);
});
