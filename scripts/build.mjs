// Usage: build.mjs [--site] [--names]

import { parseArgs } from "node:util";
import { buildPackage } from "./build/package.mjs";
import { buildSite } from "./build/site.mjs";
import { main } from "./shell.mjs";

await main(async () => {
  const { values } = parseArgs({ options: { site: { type: "boolean" }, names: { type: "boolean" } } });
  await buildPackage({ names: values.names });
  if (values.site) buildSite();
});
