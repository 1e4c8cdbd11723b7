/** Sends a message at once, which a package with top-level await would lose, and waits for the answer. */
export function ask(worker) {
  worker.postMessage("start");
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message ?? "the worker did not load"));
  });
}
