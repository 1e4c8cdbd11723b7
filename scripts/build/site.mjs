import { join } from "node:path";
import { announce, npmTool, ROOT, runAside } from "../shell.mjs";

export const SITE = join(ROOT, "www/dist");

/** Builds the site from the built package. */
export function buildSite() {
  announce("Building the site");
  runAside(npmTool("vite"), ["build", "www"]);
}
