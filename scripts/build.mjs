// Usage: build.mjs [--site] [--names]

import { parseArgs } from "node:util";
import { buildPackage } from "./build/package.mjs";
import { buildSite } from "./build/site.mjs";
import { main } from "./shell.mjs";

await main(async () => {
  const flag = /** @type {const} */ ({ type: "boolean" });
  const { values } = parseArgs({ options: { site: flag, names: flag } });
  await buildPackage({ names: values.names });
  if (values.site) buildSite();
});
