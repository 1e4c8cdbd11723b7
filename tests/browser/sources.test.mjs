import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scenarios, simulate } from "shiftpoint";
import { scratchFolder } from "../support/scratch.mjs";
import { workbook } from "../table/support.mjs";
import { PACE, STAIRS, steps } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

test("a stream opens already playing, and the page says what the colours and r* mean", async (t) => {
  const app = await visit(t, { example: "steps", reducedMotion: "no-preference" });
  await app.says(".guide", /Colours are classes of similar points.*r\* counts the points since the last change/s);
  await app.button("Pause").waitFor();
  const { to } = await app.view();
  await eventually(async () => assert.ok((await app.view()).to > to + 10));
  assert.ok((await app.changes()).length > 0);
});

test("a chosen file is analysed at once, and its change is put in plain words", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.says("#about", /200 rows, 1 Jan 2024 to 18 Jul 2024/);
  await eventually(async () =>
    assert.deepEqual(await app.changes(), [{ when: "10 Apr 2024", what: "pace fell 40%, from 15.2 to 9.1" }]),
  );
  await app.says(
    "#answer",
    /^1 lasting event: pace fell 40%, from 15\.2 to 9\.1, on 10 Apr 2024, and that still holds\.\s*$/,
  );
});

test("a file can be dropped anywhere", async (t) => {
  const app = await visit(t);
  const dataTransfer = await app.page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "dropped.txt"));
    return transfer;
  }, STAIRS);
  await app.page.dispatchEvent("footer", "dragover", { dataTransfer });
  await app.page.getByText("Drop to see what changed").dispatchEvent("drop", { dataTransfer });
  await app.showing("dropped.txt");
  await app.listsChangesAt("Point 100", "Point 200", "Point 300");
  assert.ok(await app.page.getByText("Drop to see what changed").isHidden());
});

test("of several files the first opens, and the others are a click away", async (t) => {
  const app = await visit(t);
  const file = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await app.page.locator("#file").setInputFiles([file("runs.csv", PACE), file("stairs.txt", STAIRS)]);
  await app.showing("runs.csv");
  await app.says("#aside", /2 files/);
  await app.button("stairs.txt").click();
  await app.listsChangesAt("Point 100", "Point 200", "Point 300");
});

test("a file for each run is one history, chosen as files or as a folder", async (t) => {
  const folder = scratchFolder();
  const paths = Array.from({ length: 30 }, (_, run) => join(folder, `run${run}.json`));
  for (const [run, path] of paths.entries())
    writeFileSync(path, JSON.stringify({ parse: (run < 20 ? 10 : 13) + Math.sin(run * run) / 50 }));
  writeFileSync(join(folder, "notes.txt"), "nothing");
  for (const [input, files, title] of [
    ["#file", paths, "30 files"],
    ["#folder", folder, "31 files"],
  ]) {
    const app = await visit(t);
    await app.page.locator(input).setInputFiles(files);
    await app.showing(title);
    await app.says("#answer", /parse rose 30%/);
    if (input === "#folder") await app.says("#doubts", /Passed over "notes.txt"/);
  }
});

test("cells can be pasted anywhere, or typed into the dialog", async (t) => {
  const app = await visit(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await app.page.evaluate((text) => navigator.clipboard.writeText(text), PACE.replaceAll(",", "\t"));
  await app.page.keyboard.press("ControlOrMeta+V");
  await app.showing("Pasted data");
  await app.listsChangesAt("10 Apr 2024");

  await app.button("Paste").click();
  await app.page.getByRole("textbox", { name: "Paste data" }).fill(steps([1, 9], 50).join("\n"));
  await app.button("Analyse").click();
  await app.listsChangesAt("Point 50");
});

test("each simulated scenario streams the package's own values, and shows its true changes", async (t) => {
  const app = await visit(t);
  for (const scenario of scenarios) {
    const option = app.page.locator(`#example option[value="${scenario}"]`);
    await app.select("More examples").selectOption(scenario);
    await app.showing(await option.textContent());
    await app.says(".legend", /True change/);
    const rows = await app.records("Labelled rows CSV");
    const { values, channels } = simulate({ scenario, seed: scenario === "spread" ? 2 : 1, length: rows.length });
    const shown = channels.map(({ name }) => rows.at(-1)[name]);
    const simulated = [values.at(-1)].flat().map((value) => String(value ?? ""));
    assert.deepEqual(shown, simulated, scenario);
  }
});

test("no example's address scrolls the page to a part of the same name", async (t) => {
  const app = await visit(t);
  const clashes = await app.page.$$eval("#example option", (all) =>
    all.map(({ value }) => value).filter((name) => document.getElementById(name)),
  );
  assert.deepEqual(clashes, []);
});

test("a first visit opens on a real cycle, and a wide file is one click away", async (t) => {
  const app = await visit(t);
  await app.says("#notes", /repeats every week/);
  await app.says("#verdict", /^\d+ \w+ event/);
  await app.button("Wide file").click();
  await app.says("#verdict", /of 12 series/);
});

test("each real data set opens from a link, with dates, credit and an answer", async (t) => {
  for (const [example, rows, credit] of [
    ["weather", /1,461 rows, 1 Jan 2012 to 31 Dec 2015/, /NOAA/],
    ["flights", /181 rows, 1 Jan 2001 to 30 Jun 2001/, /Bureau of Transportation Statistics/],
    ["airports", /181 rows, 1 Jan 2001 to 30 Jun 2001/, /Bureau of Transportation Statistics/],
    ["jobs", /120 rows, Jan 2006 to Dec 2015/, /Current Employment Statistics/],
    ["unemployment", /1,708 rows, Jan 2000 to Feb 2010/, /Bureau of Labor Statistics/],
  ]) {
    const app = await visit(t, { example });
    await app.says("#about", rows);
    await app.says("#credit", credit);
    await app.says("#verdict", /event|change/);
  }
});

test("a workbook opens, and its other sheets are on offer", async (t) => {
  const app = await visit(t);
  const sheet = (name, length) => [[name], ...steps([15.2, 9.1], length).map((value) => [value])];
  await app.open("book.xlsx", workbook({ Runs: sheet("pace", 10_000), Walks: sheet("stride", 2000) }));
  await app.says("#change-rows", /pace/);
  await app.select("Sheet").selectOption("Walks");
  await app.says("#change-rows", /stride/);
});
