import { readFileSync } from "node:fs";

/**
 * Imports a TypeScript file that imports nothing itself.
 * @param {string} path
 */
export async function importTypeScript(path) {
  const { transformSync } = await import("esbuild");
  const { code } = transformSync(readFileSync(path), { loader: "ts", format: "esm" });
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}
