import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { MAX_FILE_BYTES } from "shiftpoint/table";
import { scratchFolder } from "../support/scratch.mjs";
import { AMBIGUOUS, PACE, steps } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

test("a bad file gets a message that names it, and the last result stays", async (t) => {
  const app = await visit(t);
  await app.open("runs.csv", PACE);
  await app.choose("nothing.csv", "");
  await app.says("#problem", /Could not read nothing\.csv[\s\S]*empty/);
  await app.choose("broken.json", '[{"a": 1}, {"a": ');
  await app.says("#problem", /Could not read broken\.json[\s\S]*not valid JSON/);
  await app.showing("runs.csv");
  await app.listsChangesAt("10 Apr 2024");
  await app.button("Replay").click();
  await app.says(".pane-heading", /Live/);
});

test("a file past the stated limit is refused", async (t) => {
  const app = await visit(t);
  const path = join(scratchFolder(), "huge.csv");
  writeFileSync(path, "");
  truncateSync(path, MAX_FILE_BYTES + 1);
  const limit = new RegExp(`${MAX_FILE_BYTES / 2 ** 20}\\sMiB`);
  await app.says(".dropzone", limit);
  await app.page.locator("#file").setInputFiles(path);
  await app.says("#problem", limit);
});

test("an ambiguous file names the cause, and its control settles it", async (t) => {
  const app = await visit(t);
  await app.choose("sales.csv", AMBIGUOUS);
  await app.says("#problem", /sales\.csv needs your choice[\s\S]*day first or month first/);
  await app.button("Day first").click();
  await app.says("#about", /1 Jan 2024 to 10 Nov 2024/);
  await app.says("#problem", /^$/);

  await app.tab("How it was read").click();
  await app.select("Date order").selectOption("Month first");
  await app.says("#about", /1 Jan 2024 to 11 Oct 2024/);
});

test("a doubt is shown beside the control that settles it", async (t) => {
  const app = await visit(t);
  await app.open("gauge.csv", ["level", ...steps([5]).with(40, -999)].join("\n"));
  await app.says("#doubts", /-999/);
  await app.page.locator("#doubts").getByLabel("Also missing").fill("-999");
  await app.page.keyboard.press("Enter");
  await app.says("#doubts", /^$/);
  await app.settled();
  assert.equal((await app.records("Labelled rows CSV"))[40].level, "");
});

test("the preview shows how a file was read, and changes its columns and types", async (t) => {
  const app = await visit(t);
  const rows = steps([1, 9, 9]).map((speed, row) => `${row + 1},${speed},${(row < 200 ? 2 : 40) + (row % 2)}`);
  await app.open("log.csv", ["# from the yard", "id,speed,gear", ...rows].join("\n"));
  await app.says("#verdict", / in 2 of 2 series/);

  await app.tab("How it was read").click();
  await app.says(".preview", /1 skipped\s+# from the yard\s+2 header\s+id\s+speed\s+gear/);
  const column = (name) => app.page.getByRole("checkbox", { name });
  assert.equal(await column("id").isChecked(), false);
  await column("speed").uncheck();
  await app.listsChangesAt("Point 200");

  await app.select("Type of gear").selectOption("Category");
  await eventually(async () => assert.match((await app.changes())[0].what, /“4[01]” in gear rose from 0% to 50%/));
  assert.equal(await column("speed").isChecked(), false);

  await column("gear").uncheck();
  await app.says("#doubts", /No column is chosen/);
  await column("speed").check();
  await app.listsChangesAt("Point 100");
});

test("odd but valid files draw without an error", async (t) => {
  const app = await visit(t);
  const files = {
    "one value": "7",
    constant: "5\n".repeat(50),
    vast: "1.7e308\n-1.7e308\n".repeat(20),
    tiny: steps([1, 9], 30).join("e-300\n"),
    offset: steps([1e12, 1e12 + 5], 30).join("\n"),
    "last digit": "1\n1.0000000000000002\n".repeat(20),
    "one moment": `time,value\n${"2024-01-01 10:00,1\n2024-01-01 10:00,2\n".repeat(5)}`,
  };
  for (const [name, content] of Object.entries(files)) {
    await app.open(name, content);
    await app.plot.hover();
    await app.page.locator(".readout").waitFor();
    await app.download("Chart PNG");
    assert.equal(await app.alert.innerText(), "", name);
  }
});
