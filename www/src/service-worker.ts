// Keeps the whole site for use offline. The build puts RELEASE above this.

declare const RELEASE: { id: string; files: string[] };

const worker = self as unknown as ServiceWorkerGlobalScope;
/** Copies of the site under other paths of this host keep their own caches. */
const PREFIX = `shiftpoint ${worker.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

async function store(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(RELEASE.files.map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function olderCaches(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
}

/** The release before this one stays, since a page that is still open may yet ask for its files. */
async function takeOver(): Promise<void> {
  const older = await olderCaches();
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const url = request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  for (const cacheName of [CACHE, ...(await olderCaches())]) {
    const stored = await caches.match(url, { cacheName, ignoreVary: true });
    if (stored) return stored;
  }
  return fetch(request);
}
