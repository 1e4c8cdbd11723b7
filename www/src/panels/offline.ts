// Installs the service worker, and offers a reload when a new release has taken over.
import { button, byId, fill } from "../dom.ts";
import { notice } from "./notices.ts";

export function mountOffline(): void {
  // Only secure contexts have service workers.
  if (!("serviceWorker" in navigator)) return;
  const { serviceWorker } = navigator;
  let hasRelease = serviceWorker.controller !== null;
  serviceWorker.addEventListener("controllerchange", () => {
    const reload = button("Reload", () => location.reload());
    if (hasRelease) fill(byId("update"), notice("news", "A new version of this page is ready.", reload));
    hasRelease = true;
  });
  serviceWorker
    .register("./service-worker.js", { updateViaCache: "none" })
    .then((registration) => (hasRelease ? registration.update() : undefined))
    // Offline, or with storage blocked, the page works as it is.
    .catch(() => {});
}
