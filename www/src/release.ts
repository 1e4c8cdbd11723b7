/** Resolves once a newer service worker has taken over from the one that served the page. */
export function whenRenewed(): Promise<void> {
  return new Promise((resolve) => {
    // Only secure contexts have service workers.
    if (!("serviceWorker" in navigator)) return;
    const { serviceWorker } = navigator;
    let hasRelease = serviceWorker.controller !== null;
    serviceWorker.addEventListener("controllerchange", () => {
      if (hasRelease) resolve();
      hasRelease = true;
    });
  });
}
