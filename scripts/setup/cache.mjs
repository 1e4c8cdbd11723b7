// Tools that all checkouts share. An entry is made in a draft folder and renamed into place, so an interrupted or
// simultaneous set-up never leaves half of one behind.

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export const CACHE = resolve(
  process.env.SHIFTPOINT_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "shiftpoint"),
);

/**
 * The folder of a cache entry, which `fill` makes if it is missing. What it makes must survive a move.
 * @param {string} name
 * @param {(draft: string) => void} fill
 */
export function cached(name, fill) {
  const entry = join(CACHE, name);
  if (existsSync(entry)) return entry;

  mkdirSync(CACHE, { recursive: true });
  removeAbandonedDrafts();
  const draft = `${entry}.draft-${process.pid}`;
  mkdirSync(draft);
  try {
    fill(draft);
    renameSync(draft, entry);
  } catch (error) {
    // Another set-up may have finished first, and its entry is as good.
    if (!existsSync(entry)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return entry;
}

function removeAbandonedDrafts() {
  for (const name of readdirSync(CACHE)) {
    const owner = Number(name.match(/\.draft-(\d+)$/)?.[1]);
    if (owner && !isOtherProcess(owner)) rmSync(join(CACHE, name), { recursive: true, force: true });
  }
}

/** @param {number} pid */
function isOtherProcess(pid) {
  try {
    // Signal 0 only asks whether the process exists.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "EPERM";
  }
}
