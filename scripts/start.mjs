// Builds the site and serves it on loopback, on the port in PORT if that is set.

import { buildPackage } from "./build/package.mjs";
import { buildSite, SITE } from "./build/site.mjs";
import { serve } from "./serve.mjs";
import { Failure, main } from "./shell.mjs";

const USUAL_PORT = 8080;

await main(async () => {
  await buildPackage();
  buildSite();
  const { url } = await listen(process.env.PORT);
  console.log(`\nshiftpoint is at ${url}\nPress Ctrl+C to stop.`);
});

/** @param {string | undefined} port */
function listen(port) {
  if (!port) return serve(SITE, { port: USUAL_PORT }).catch(() => serve(SITE));
  return serve(SITE, { port: Number(port) }).catch((error) => {
    throw new Failure(`Cannot serve on PORT=${port}: ${error.message}`);
  });
}
