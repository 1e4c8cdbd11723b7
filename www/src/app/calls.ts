// Starting workers, and dealing with how calls to them end.
import scriptUrl from "../worker/main.ts?worker&url";
import { type Failure, isCancellation, Remote } from "../worker/remote.ts";
import type { Session } from "../worker/session.ts";
import { update } from "./state.ts";

/** A worker started from a blob inherits the page's content security policy; one started from a file would not. */
const starter = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL(scriptUrl, location.href))};`], { type: "text/javascript" }),
);

export type Outcome = "done" | "cancelled" | "failed";

export function startSession(): Remote<Session> {
  return new Remote(starter);
}

/** Runs some work, and if it fails other than by being cancelled, tells the user under this title. */
export async function attempt(title: string, work: () => Promise<unknown>): Promise<Outcome> {
  try {
    await work();
    return "done";
  } catch (error) {
    if (isCancellation(error)) return "cancelled";
    update({ problem: { title, failure: error as Failure }, playing: false });
    return "failed";
  }
}

/** Returns a function that starts `work`. Calls made while it runs become one more run afterwards. */
export function coalesced(title: string, work: () => Promise<void>): () => void {
  let [isRunning, isWanted] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await attempt(title, work);
    }
    isRunning = false;
  };
}
