// Each program of the Code tab, run by Node as it is copied, must give the results on show.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { projectWith, ROOT } from "../docs/markdown.mjs";
import { runIn } from "../support/scratch.mjs";
import { METRICS, PACE, SHOPS } from "./data.mjs";
import { useBrowser } from "./page.mjs";

const visit = useBrowser();

/** Does as the tab says, and returns what the program prints. */
async function runProgram(app) {
  await app.settled();
  await app.tab("Code").click();
  const files = { "program.mjs": await app.page.locator("#snippet code").textContent() };
  const link = app.page.locator("#save-data");
  if (await link.isVisible()) {
    const name = await link.textContent();
    files[name] = (await app.download(name)).bytes;
  }
  return runIn(projectWith(files), process.execPath, "program.mjs");
}

/** Of a program that prints changes. */
async function assertSameChanges(app) {
  const printed = [...(await runProgram(app)).matchAll(/^\s*index: (\d+)/gm)].map(([, index]) => Number(index));
  const shown = (await app.results()).flatMap(({ changes }) => changes.map(({ index }) => index));
  assert.ok(shown.length > 0);
  assert.deepEqual(printed, shown);
}

/** Of a program that prints sentences, which end with their dates. */
async function assertSameSentences(app) {
  const printed = (await runProgram(app)).trim().split("\n");
  const shown = (await app.records("Changes CSV")).map(({ description }) => description);
  assert.deepEqual(printed.map((line) => line.replace(/, (on|in) [^,]+$/, "")).sort(), shown.sort());
}

const goLive = (app) => app.page.getByRole("radio", { name: "Live" }).check();

test("a stream, live and with hindsight", async (t) => {
  await assertSameChanges(await visit(t, { example: "mixed" }));
  await assertSameChanges(await visit(t, { example: "waveform" }));
});

test("a file of one series, by two methods, with hindsight and live", async (t) => {
  const app = await visit(t);
  await app.open('my "runs".csv', PACE.replace("pace", "pace`]);//"));
  await app.select("Compare with").selectOption("bocpd");
  await app.page.getByLabel("Sensitivity").fill("0.9");
  await assertSameSentences(app);
  await goLive(app);
  await assertSameChanges(app);
});

test("an overview with limits, and its columns together", async (t) => {
  const app = await visit(t);
  await app.open("metrics.csv", METRICS);
  await assertSameSentences(app);
  await app.enter("Since", "2024-05-01");
  await assertSameSentences(app);
  await app.page.getByLabel("Analyse the series together").check();
  await assertSameSentences(app);
  await goLive(app);
  await assertSameChanges(app);
});

test("one of some stacked series", async (t) => {
  const app = await visit(t);
  await app.open("shops.csv", SHOPS);
  await app.button("north: sales").click();
  await assertSameSentences(app);
  await goLive(app);
  await assertSameChanges(app);
});

test("a real example, whose data the tab offers", async (t) => {
  await assertSameSentences(await visit(t, { example: "flights" }));
});

test("the tab installs the package as the README does", async (t) => {
  const app = await visit(t);
  const commands = await app.page.locator("#install code").allTextContents();
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  assert.ok(commands.length > 0);
  for (const command of commands) assert.ok(readme.includes(command), command);
});
