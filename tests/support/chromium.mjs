import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS, setUpChromium } from "../../scripts/setup/chromium.mjs";

/**
 * Starts a headless Chromium, set up if need be. The caller closes it.
 * @param {import("playwright-core").LaunchOptions} [options]
 */
export function launchChromium({ args = [], executablePath = setUpChromium(), ...options } = {}) {
  return chromium.launch({ executablePath, args: [...CHROMIUM_FLAGS, ...args], ...options });
}
