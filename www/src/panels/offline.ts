// Installs the service worker, and offers a reload when a new release has taken over.
import { button, byId, fill } from "../dom.ts";
import { notice } from "./notices.ts";

/** A new release can be left waiting if it arrives while the old one is still serving the page's files. */
const LOADING_MS = 3000;

export function mountOffline(renewed: Promise<void>): void {
  if (!("serviceWorker" in navigator)) return;
  const { serviceWorker } = navigator;
  const hasRelease = serviceWorker.controller !== null;
  const reload = button("Reload", () => location.reload());
  void renewed.then(() => fill(byId("update"), notice("news", "A new version of this page is ready.", reload)));
  serviceWorker
    .register("./service-worker.js", { updateViaCache: "none" })
    .then(async (registration) => {
      if (!hasRelease) return;
      await new Promise((resume) => setTimeout(resume, LOADING_MS));
      await registration.update();
    })
    // Offline, or with storage blocked, the page works as it is.
    .catch(() => {});
}
