// Debian packages unpacked into a folder: this needs no root, and changes nothing on the system.

import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, findProgram, output, runAside } from "../shell.mjs";

export function hasApt() {
  return process.platform === "linux" && findProgram("apt-get") !== undefined;
}

/**
 * Unpacks packages, and the dependencies that the system lacks, into `folder`.
 * @param {string} folder
 * @param {string[]} packages
 * @param {RegExp} family Dependencies that must lie beside the packages even if the system has them.
 */
export function unpackPackages(folder, packages, family) {
  const apt = join(folder, "apt");
  const archives = join(apt, "archives");
  mkdirSync(join(apt, "lists/partial"), { recursive: true });
  mkdirSync(join(archives, "partial"), { recursive: true });
  const settings = [
    `Dir::State::lists=${apt}/lists`,
    `Dir::Cache::archives=${archives}`,
    "Dir::Cache::pkgcache=",
    "Dir::Cache::srcpkgcache=",
    "Debug::NoLocking=1",
    "Acquire::Retries=3",
  ].flatMap((setting) => ["-o", setting]);

  runAside("apt-get", [...settings, "update"]);
  const relatives = output("apt-cache", [...settings, "depends", "--recurse", "--important", ...packages])
    .split("\n")
    .filter((line) => /^\w/.test(line) && family.test(line));
  const download = ["install", "--yes", "--download-only", "--reinstall", "--no-install-recommends"];
  runAside("apt-get", [...settings, ...download, ...packages, ...relatives]);
  for (const name of readdirSync(archives).filter((name) => name.endsWith(".deb"))) {
    runAside("dpkg", ["--extract", join(archives, name), folder]);
  }
  rmSync(apt, { recursive: true });
}

/**
 * Writes the script `folder/name`, which runs an unpacked program with the unpacked libraries.
 * @param {string} folder
 * @param {string} name
 * @param {string} program Its path within `folder`.
 */
export function writeLauncher(folder, name, program) {
  if (!existsSync(join(folder, program))) throw new Failure(`This system's packages do not hold /${program}.`);
  const script = `#!/bin/sh
here=$(dirname "$0")
for libraries in "$here"/usr/lib "$here"/lib/*-linux-* "$here"/usr/lib/*-linux-* "$here"/usr/lib/*-linux-*/pulseaudio; do
  export LD_LIBRARY_PATH="$libraries\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
exec "$here/${program}" "$@"
`;
  writeFileSync(join(folder, name), script, { mode: 0o755 });
}
