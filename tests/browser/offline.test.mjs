import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { scratchFolder } from "../support/scratch.mjs";
import { serve } from "../support/serve.mjs";
import { PACE } from "./data.mjs";
import { eventually, SITE, useBrowser } from "./page.mjs";

const visit = useBrowser();

const installed = (app) => app.page.waitForFunction(() => navigator.serviceWorker.controller !== null);

function edit(path, from, to) {
  const text = readFileSync(path, "utf8");
  assert.match(text, from);
  writeFileSync(path, text.replace(from, to));
}

test("after one visit everything works with the server gone", async (t) => {
  const site = await serve(SITE);
  const app = await visit(t, { url: site.url, allowedErrors: /fetching the script/ });
  await installed(app);
  await site.close();
  await app.open("before the reload.csv", PACE);
  await app.listsChangesAt("10 Apr 2024");

  await app.page.goto(`${site.url}index.html?from=bookmark#weather`);
  await app.showing("Seattle weather");
  await app.page.reload();
  await app.showing("Seattle weather");
  await app.open("runs.csv", PACE);
  await app.listsChangesAt("10 Apr 2024");
});

test("a new release replaces the cached one", async (t) => {
  const folder = scratchFolder();
  cpSync(SITE, folder, { recursive: true });
  const site = await serve(folder, { base: "/app/", headers: { "cache-control": "max-age=3600" } });
  t.after(() => site.close());
  const app = await visit(t, { url: site.url });
  await installed(app);

  for (const release of ["second", "third"]) {
    edit(join(folder, "index.html"), /<title>.*<\/title>/, `<title>${release}</title>`);
    edit(join(folder, "service-worker.js"), /"id":"\w+"/, `"id":"${release}"`);
    await app.page.reload();
    await app.says("#update", /new version/);
    await Promise.all([app.page.waitForEvent("load"), app.button("Reload").click()]);
    assert.equal(await app.page.title(), release);
    await app.settled();
  }
  await eventually(async () => {
    const caches = await app.page.evaluate(() => caches.keys());
    assert.deepEqual(
      caches.map((name) => name.split(" ").at(-1)),
      ["second", "third"],
    );
  });
});

test("another site's cache on the same origin is never searched", async (t) => {
  const app = await visit(t, { allowedErrors: /404/ });
  await installed(app);
  const status = await app.page.evaluate(async () => {
    await (await caches.open("another site")).put("./planted.js", new Response("planted"));
    return (await fetch("./planted.js")).status;
  });
  assert.equal(status, 404);
});

test("the policy stops the page and its workers from reaching another origin", async (t) => {
  // This origin would answer anyone, so only the policy can make a request to it fail.
  const other = await serve(SITE, { headers: { "access-control-allow-origin": "*" } });
  t.after(() => other.close());
  assert.ok((await fetch(other.url)).ok);
  const app = await visit(t, { allowedErrors: /Content Security Policy/ });
  const tryToFetch = (url) =>
    fetch(url).then(
      () => "fetched",
      () => "refused",
    );
  for (const scope of [app.page, app.page.workers()[0]]) {
    assert.equal(await scope.evaluate(tryToFetch, app.page.url()), "fetched");
    assert.equal(await scope.evaluate(tryToFetch, other.url), "refused");
  }
});
