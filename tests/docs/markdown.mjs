import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../support/scratch.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const FENCED = /^ *```(\w*).*\n([\s\S]*?)^ *```$/gm;

export const read = (page) => readFileSync(join(ROOT, page), "utf8").replaceAll("\r\n", "\n");

/** A page's `js` code blocks, each with the line on which it begins. */
export function examplesIn(page) {
  const text = read(page);
  return [...text.matchAll(FENCED)]
    .filter(([, language]) => language === "js")
    .map(({ 2: code, index }) => ({ code, line: text.slice(0, index).split("\n").length }));
}

/** A page without its code blocks. */
export const proseOf = (page) => read(page).replace(FENCED, "");

/** A folder that holds the given modules, and in which "shiftpoint" is the built package. */
export function projectWith(modules) {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules", "shiftpoint"), "junction");
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
  for (const [name, code] of Object.entries(modules)) writeFileSync(join(folder, name), code);
  return folder;
}
