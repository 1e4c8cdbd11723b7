import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, ROOT } from "../shell.mjs";

/**
 * The licence of each npm package among a bundle's source files, in comments of the kind that minifiers keep.
 * @param {string[]} sources Paths within the checkout.
 */
export function licenceNotices(sources) {
  const packages = new Set(sources.flatMap((source) => source.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...packages]
    .sort()
    .map((folder) => notice(join(ROOT, folder)))
    .join("");
}

/** @param {string} folder */
function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!file) throw new Failure(`${name} is bundled, but it has no licence file to go with it.`);
  const text = readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim();
  return `\n/*! Includes ${name} ${version}:\n\n${text}\n*/\n`;
}
