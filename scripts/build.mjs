// Usage: build.mjs [--site] [--names] [--learned]

import { parseArgs } from "node:util";
import { buildPackage } from "./build/package.mjs";
import { buildSite } from "./build/site.mjs";
import { main } from "./shell.mjs";

await main(async () => {
  const flag = /** @type {const} */ ({ type: "boolean" });
  const { values } = parseArgs({ options: { site: flag, names: flag, learned: flag } });
  await buildPackage({ names: values.names, learned: values.learned });
  if (values.site) buildSite();
});
