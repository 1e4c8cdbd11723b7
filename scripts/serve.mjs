// A static file server for this machine alone.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, resolve, sep } from "node:path";

/** @type {Record<string, string>} */
const CONTENT_TYPES = {
  ".css": "text/css",
  ".csv": "text/csv",
  ".html": "text/html",
  ".ico": "image/x-icon",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".wasm": "application/wasm",
};

/**
 * Serves a folder on loopback. The `url` that it returns ends in a slash.
 * @param {string} folder
 * @param {{ base?: string, port?: number, headers?: Record<string, string> }} [options] `base` is the sub-path to
 *   serve under, such as "/tools/shiftpoint/". The default port is any free one. `headers` go with every file.
 */
export async function serve(folder, { base = "/", port = 0, headers = {} } = {}) {
  const root = resolve(folder) + sep;
  const prefix = `/${base}/`.replace(/\/+/g, "/");
  const server = createServer(async (request, response) => {
    try {
      const file = locate(root, prefix, request.url ?? "/");
      const body = await readFile(file);
      const type = CONTENT_TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "cache-control": "no-cache", ...headers }).end(body);
    } catch {
      response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${address.port}${prefix}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/**
 * @param {string} root
 * @param {string} prefix
 * @param {string} url
 */
function locate(root, prefix, url) {
  const path = decodeURIComponent(url.replace(/\?.*/, ""));
  const file = join(root, path.slice(prefix.length), path.endsWith("/") ? "index.html" : "");
  if (!path.startsWith(prefix) || !file.startsWith(root)) throw new RangeError(`${path} is outside the site`);
  return file;
}
