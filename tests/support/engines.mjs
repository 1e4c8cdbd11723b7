// The three browser engines behind one small interface, since no one library drives all of them as Debian ships them.
// Each starts with a blank page, and gives { version, goto(url), evaluate(fn, argument), click(selector),
// upload(selector, path), close() }.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";
import { setUpFirefox } from "../../scripts/setup/firefox.mjs";
import { setUpWebKit } from "../../scripts/setup/webkit.mjs";
import { launchChromium } from "./chromium.mjs";
import { scratchFolder } from "./scratch.mjs";

const VIEWPORT = { width: 1280, height: 900 };
const START_MS = 120_000;
/** The key under which WebDriver gives an element's id. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

/** An engine that cannot be installed or started on this machine. */
export class Unavailable extends Error {}

export const ENGINES = { Chromium: startChromium, Firefox: optional(startFirefox), WebKit: optional(startWebKit) };

function optional(start) {
  return () =>
    start().catch((cause) => {
      throw new Unavailable(cause.message, { cause });
    });
}

async function startChromium() {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: VIEWPORT });
  return {
    ...controlsOf(page),
    version: browser.version(),
    upload: (selector, path) => page.setInputFiles(selector, path),
    close: () => browser.close(),
  };
}

async function startFirefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: setUpFirefox(),
    env: { ...process.env, HOME: scratchFolder() },
    defaultViewport: VIEWPORT,
    timeout: START_MS,
  });
  const page = await browser.newPage();
  return {
    ...controlsOf(page),
    version: await browser.version(),
    upload: async (selector, path) => (await page.$(selector)).uploadFile(path),
    close: () => browser.close(),
  };
}

/** What Playwright's page and Puppeteer's have in common. */
function controlsOf(page) {
  return {
    goto: (url) => page.goto(url),
    evaluate: (run, argument) => page.evaluate(run, argument),
    click: (selector) => page.click(selector),
  };
}

async function startWebKit() {
  const { driver, screen, cwd } = setUpWebKit();
  const started = [];
  const stop = () => {
    for (const child of started.splice(0).reverse()) child.kill();
  };
  try {
    const size = `${VIEWPORT.width}x${VIEWPORT.height}x24`;
    const xvfb = spawn(screen, ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", size], {
      cwd,
      stdio: ["ignore", "pipe", "ignore"],
    });
    started.push(xvfb);
    const [display] = await Promise.race([once(xvfb.stdout, "data"), once(xvfb.stdout, "end")]);
    if (!display) throw new Error("Xvfb did not start");

    const port = await freePort();
    const env = { ...process.env, DISPLAY: `:${Number(display)}`, HOME: scratchFolder(), NO_AT_BRIDGE: "1" };
    started.push(spawn(driver, ["--host=127.0.0.1", `--port=${port}`], { cwd, env, stdio: "ignore" }));
    const session = await webDriverSession(`http://127.0.0.1:${port}`);
    return { ...session, close: () => session.close().finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function webDriverSession(origin) {
  const send = async (path, body, method = "POST") => {
    const request = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(START_MS) };
    const { value } = await (await fetch(origin + path, request)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  const deadline = Date.now() + START_MS;
  while (!(await send("/status", undefined, "GET").catch(() => null)) && Date.now() < deadline) await sleep(100);

  const { sessionId, capabilities } = await send("/session", { capabilities: {} });
  const command = (path, ...rest) => send(`/session/${sessionId}${path}`, ...rest);
  const onElement = async (selector, action, body) => {
    const found = await command("/element", { using: "css selector", value: selector });
    return command(`/element/${found[ELEMENT]}/${action}`, body);
  };
  return {
    version: capabilities.browserVersion,
    goto: (url) => command("/url", { url }),
    evaluate: (run, argument) =>
      command("/execute/sync", { script: `return (${run})(...arguments)`, args: [argument] }),
    click: (selector) => onElement(selector, "click", {}),
    upload: (selector, path) => onElement(selector, "value", { text: path }),
    close: () => command("", undefined, "DELETE"),
  };
}
