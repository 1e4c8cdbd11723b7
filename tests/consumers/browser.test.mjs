import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { createServer } from "vite";
import webpack from "webpack";
import { npmTool } from "../../scripts/shell.mjs";
import { launchChromium } from "../support/chromium.mjs";
import { runIn } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";
import { ALL_FOUND } from "./planted.mjs";
import { installProject } from "./project.mjs";

const folder = await installProject("browser");
const browser = await launchChromium();
const site = await serve(folder, { base: "/some/where/" });
after(() => Promise.all([browser.close(), site.close()]));

/** Opens a page, where each of the `globals` must be a promise of all that was planted. */
async function assertPageFindsAll(url, { globals = ["found"], before = "" } = {}) {
  const page = await browser.newPage();
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => ["warning", "error"].includes(message.type()) && complaints.push(message.text()));
  await page.addInitScript({ content: before });
  await page.goto(url);
  const found = await Promise.all(globals.map((name) => page.evaluate(`globalThis.${name}`)));
  await page.close();
  assert.deepEqual({ complaints, found }, { complaints: [], found: globals.map(() => ALL_FOUND) });
}

const WITH_WORKER = { globals: ["found", "foundInWorker"] };

test("a bare module script, in the page and in a worker", () => assertPageFindsAll(`${site.url}bare/`, WITH_WORKER));

test("a bare module script in a page whose fetch is broken", () =>
  assertPageFindsAll(`${site.url}bare/`, { before: "globalThis.fetch = () => { throw new Error('fetch'); };" }));

test("Vite's dev server, in the page and in a worker", async (t) => {
  const server = await createServer({ root: folder, logLevel: "warn", server: { host: "127.0.0.1" } });
  t.after(() => server.close());
  await server.listen();
  await assertPageFindsAll(server.resolvedUrls.local[0], WITH_WORKER);
});

test("a Vite build, in the page and in a worker", async () => {
  await runIn(folder, npmTool("vite"), "build", "--base=./");
  await assertPageFindsAll(`${site.url}dist/`, WITH_WORKER);
});

test("a webpack build, in the page and in a worker", async () => {
  const stats = await promisify(webpack)({
    mode: "production",
    context: folder,
    entry: ["./main.js", "./start-worker.js"],
    output: { path: join(folder, "webpack") },
    performance: false,
  });
  const { errors, warnings } = stats.toJson("errors-warnings");
  assert.deepEqual([...errors, ...warnings], []);
  await assertPageFindsAll(`${site.url}webpack.html`, WITH_WORKER);
});

// The page declares no charset, so Chromium reads this classic script as windows-1252.
test("an esbuild build, as a classic script", async () => {
  await runIn(folder, npmTool("esbuild"), "main.js", "--bundle", "--minify", "--outdir=esbuild");
  await assertPageFindsAll(`${site.url}esbuild.html`);
});
