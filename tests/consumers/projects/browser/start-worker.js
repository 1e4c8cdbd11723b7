import { ask } from "./ask.js";

globalThis.foundInWorker = ask(new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
