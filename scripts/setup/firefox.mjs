// Firefox, for the tests of the page.

import { join } from "node:path";
import { announce, Failure, findProgram } from "../shell.mjs";
import { cached } from "./cache.mjs";
import { hasApt, unpackPackages, writeLauncher } from "./debian.mjs";

const BROWSERS = ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"];

/** The path of the browser, set up if need be. Throws a `Failure` where it cannot be. */
export function setUpFirefox() {
  return process.env.FIREFOX || findProgram(...BROWSERS) || debianFirefox();
}

function debianFirefox() {
  if (!hasApt()) throw new Failure("Install Firefox, and if it is not on PATH, set FIREFOX to its full path.");
  const folder = cached("debian-firefox", (draft) => {
    announce("Fetching Debian's Firefox (once)");
    unpackPackages(draft, ["firefox-esr"], /^firefox/);
    writeLauncher(draft, "firefox", "usr/lib/firefox-esr/firefox-esr");
  });
  return join(folder, "firefox");
}
