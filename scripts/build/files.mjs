import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/**
 * The paths of all files within a folder, relative to it.
 * @param {string} folder
 */
export function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();
}

/**
 * Makes a folder hold exactly these files. Unchanged ones are not touched, since a server or a test may be using them.
 * @param {string} folder
 * @param {Map<string, string | Buffer>} files Content by relative path.
 */
export function syncFolder(folder, files) {
  for (const [name, content] of files) {
    const path = join(folder, name);
    if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  for (const name of filesIn(folder)) {
    if (!files.has(name)) rmSync(join(folder, name));
  }
}
