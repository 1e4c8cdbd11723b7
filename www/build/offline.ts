import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { type Plugin, transformWithOxc } from "vite";

/** Writes the service worker, with the site's files and a digest of them that names the release. */
export function offline(source: string): Plugin {
  return {
    name: "offline",
    apply: "build",
    async writeBundle({ dir = "" }) {
      const paths = readdirSync(dir, { recursive: true, encoding: "utf8" })
        .filter((path) => statSync(join(dir, path)).isFile())
        .sort();
      const digest = createHash("sha256");
      for (const path of paths) digest.update(readFileSync(join(dir, path)));
      const release = {
        id: digest.digest("hex").slice(0, 16),
        // Many hosts redirect index.html to its folder.
        files: paths.map((path) => (path === "index.html" ? "./" : path.replaceAll(sep, "/"))),
      };
      const { code } = await transformWithOxc(readFileSync(source, "utf8"), source);
      writeFileSync(join(dir, "service-worker.js"), `const RELEASE = ${JSON.stringify(release)};\n${code}`);
    },
  };
}
