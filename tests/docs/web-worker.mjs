// As much of a browser's module worker as the recipe uses, on a Node thread. This file is both ends.

import { isMainThread, parentPort, Worker as Thread, workerData } from "node:worker_threads";

export class WebWorker {
  constructor(url) {
    this.thread = new Thread(new URL(import.meta.url), { workerData: url.href });
    this.thread.on("message", (data) => this.onmessage({ data }));
    this.thread.on("error", ({ message }) => this.onerror({ message }));
  }

  postMessage(data) {
    this.thread.postMessage(data);
  }

  terminate() {
    this.thread.terminate();
  }
}

if (!isMainThread) {
  globalThis.self = { postMessage: (data) => parentPort.postMessage(data) };
  await import(workerData);
  parentPort.on("message", (data) => self.onmessage({ data }));
}
