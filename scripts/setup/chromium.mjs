// Chromium and its WebDriver, for tests and benchmarks.

import { join } from "node:path";
import { announce, Failure, findProgram, output } from "../shell.mjs";
import { cached } from "./cache.mjs";
import { hasApt, unpackPackages, writeLauncher } from "./debian.mjs";

const BROWSERS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

const SHELLS = ["chromium-headless-shell", "chrome-headless-shell"];

const ADVICE = `The tests need Chromium or Chrome, and a chromedriver of the same version. Install them with one of:
  macOS     brew install --cask google-chrome chromedriver
  Debian    sudo apt-get install chromium chromium-driver
  Ubuntu    sudo apt-get install chromium-browser chromium-chromedriver
  Fedora    sudo dnf install chromium chromedriver
  Arch      sudo pacman -S chromium
If they are not on PATH, set CHROMIUM and CHROMEDRIVER to their full paths.`;

/** Flags that keep a test browser from calling home. */
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The path of the browser, set up if need be. */
export function setUpChromium() {
  return installedBrowser() ?? debianChromium().browser;
}

/**
 * The path of Chromium's headless shell, set up if need be: the same engine with no window around each page, which
 * takes over a third less time in tests that open many. A machine that has only the whole browser uses that.
 */
export function setUpHeadlessShell() {
  const installed = process.env.CHROMIUM || findProgram(...SHELLS, ...BROWSERS);
  if (installed) return installed;
  const folder = fromDebian("debian-chromium-shell", (draft) => {
    announce("Fetching Debian's headless shell of Chromium (once)");
    unpackPackages(draft, ["chromium-headless-shell"], /^chromium/);
    writeLauncher(draft, "shell", "usr/lib/chromium/chromium-headless-shell");
  });
  return join(folder, "shell");
}

/** The paths of a browser and its driver, set up if need be. */
export function setUpChromedriver() {
  const browser = installedBrowser();
  const driver = process.env.CHROMEDRIVER || findProgram("chromedriver", "chromium.chromedriver");
  return browser && driver ? { browser, driver } : debianChromium();
}

function installedBrowser() {
  return process.env.CHROMIUM || findProgram(...BROWSERS);
}

function debianChromium() {
  const folder = fromDebian("debian-chromium", (draft) => {
    announce("Fetching Debian's Chromium and chromedriver (once)");
    unpackPackages(draft, ["chromium", "chromium-driver"], /^chromium/);
    writeLauncher(draft, "chromium", "usr/lib/chromium/chromium");
    writeLauncher(draft, "chromedriver", "usr/bin/chromedriver");
    announce(output(join(draft, "chromium"), ["--version"]));
  });
  return { browser: join(folder, "chromium"), driver: join(folder, "chromedriver") };
}

/** @type {typeof cached} */
function fromDebian(name, fill) {
  if (!hasApt()) throw new Failure(ADVICE);
  try {
    return cached(name, fill);
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${error.message}\n${ADVICE}`) : error;
  }
}
