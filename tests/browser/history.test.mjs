// Addresses, Back and reloading.

import assert from "node:assert/strict";
import { test } from "node:test";
import { METRICS, PACE } from "./data.mjs";
import { eventually, useBrowser } from "./page.mjs";

const visit = useBrowser();

test("Back and Forward go through the examples, files and series visited", async (t) => {
  const app = await visit(t);
  const { page } = app;
  await app.button("Wide file").click();
  await app.showing("Flights from the winter sun");
  await app.open("metrics.csv", METRICS);
  await app.button("disk").click();
  await app.showing("metrics.csv › disk");
  await app.select("More examples").selectOption("spikes");
  await app.showing("Steps among spikes");

  const titles = [
    "Flights from San Juan",
    "Flights from the winter sun",
    "metrics.csv",
    "metrics.csv › disk",
    "Steps among spikes",
  ];
  for (const title of titles.toReversed().slice(1)) {
    await page.goBack();
    await app.showing(title);
  }
  for (const title of titles.slice(1)) {
    await page.goForward();
    await app.showing(title);
  }
});

test("a reload asks before it closes a file, and says afterwards that it has", async (t) => {
  const app = await visit(t);
  const dialogs = [];
  app.page.on("dialog", (dialog) => dialog.accept(void dialogs.push(dialog.type())));
  await app.plot.click();
  await app.page.reload();
  assert.deepEqual(dialogs, []);

  await app.open("runs.csv", PACE);
  await app.plot.click();
  assert.doesNotMatch(await app.page.evaluate(() => JSON.stringify([history.state, location.href])), /runs|pace/);
  await app.page.reload();
  assert.deepEqual(dialogs, ["beforeunload"]);
  await app.says("#aside", /Your file was closed/);
});

test("an example's address keeps its settings", async (t) => {
  const app = await visit(t, { example: "unemployment" });
  await app.page.locator("#cards button").first().click();
  await app.page.getByLabel("Sensitivity").fill("0.7");
  await app.select("Compare with").selectOption("bocpd");
  await app.select("Direction").selectOption("Rises");
  await app.select("Period").selectOption("A year");
  await app.enter("Least change", "7%");
  await app.enter("Since", "2005-01-01");
  await eventually(() => assert.match(app.page.url(), /since=/));
  await app.settled();

  const other = await visit(t, { example: app.page.url().split("#")[1] });
  await other.showing(await app.page.locator("#title").textContent());
  const fields = (one) => one.page.$$eval(".settings :is(input, select)", (all) => all.map(({ value }) => value));
  assert.deepEqual(await fields(other), await fields(app));
  assert.deepEqual(await other.results(), await app.results());
});

test("an address with bad settings opens its example, and names any that the package refuses", async (t) => {
  const app = await visit(t, { example: "jobs?method=constructor&mode=&series=absent&alpha=x&__proto__=1" });
  await app.showing("U.S. jobs");
  await eventually(() => assert.match(app.page.url(), /#jobs$/));
  assert.equal(await app.alert.innerText(), "");

  const other = await visit(t, { example: "spikes?sensitivity=7" });
  await other.says("#problem", /sensitivity/);
  await other.says("#verdict", /changes so far/);
});
