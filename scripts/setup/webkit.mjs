// WebKitGTK with its WebDriver, and a screen for it to draw on, for the tests of the page.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn } from "../build/files.mjs";
import { announce, Failure, findProgram, ROOT } from "../shell.mjs";
import { cached } from "./cache.mjs";
import { hasApt, unpackPackages, writeLauncher } from "./debian.mjs";

/** The programs that look for their helpers at fixed paths under /usr, and those paths. */
const FIXED_PATHS = [
  { file: /(WebKitWebDriver|libwebkit2gtk-[\d.]+so(\.\d+){3})$/, path: /(?<=\0)\/usr(?=\/lib\/[\w-]+\/webkit)/g },
  { file: /bin\/Xvfb$/, path: /(?<=\0)\/usr(?=\/bin\0|\/share\/X11\/xkb\0)/g },
];

/**
 * The paths of the driver and of Xvfb, and the folder to start both in, set up if need be. Throws a `Failure` where
 * they cannot be.
 */
export function setUpWebKit() {
  const [driver, screen] = [findProgram("WebKitWebDriver"), findProgram("Xvfb")];
  return driver && screen ? { driver, screen, cwd: ROOT } : debianWebKit();
}

function debianWebKit() {
  if (!hasApt()) throw new Failure("It needs Linux, with WebKitWebDriver and Xvfb on PATH.");
  const folder = cached("debian-webkit", (draft) => {
    announce("Fetching Debian's WebKit and Xvfb (once)");
    unpackPackages(draft, ["webkit2gtk-driver", "xvfb"], /webkit|javascriptcore|xkb/);
    writeLauncher(draft, "WebKitWebDriver", "usr/bin/WebKitWebDriver");
    writeLauncher(draft, "Xvfb", "usr/bin/Xvfb");
    makePathsRelative(draft);
  });
  return { driver: join(folder, "WebKitWebDriver"), screen: join(folder, "Xvfb"), cwd: join(folder, "usr") };
}

/**
 * No setting moves those paths, so the unpacked copies get "././", which is as long as "/usr", in its place.
 * @param {string} folder
 */
function makePathsRelative(folder) {
  const names = filesIn(folder);
  for (const { file, path } of FIXED_PATHS) {
    for (const program of names.filter((name) => file.test(name)).map((name) => join(folder, name))) {
      writeFileSync(program, readFileSync(program, "latin1").replace(path, "././"), "latin1");
    }
  }
}
