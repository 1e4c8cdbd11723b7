import { exercise } from "../exercise.js";
import { Detector, detect } from "../node_modules/shiftpoint/dist/index.js";
import { readTable } from "../node_modules/shiftpoint/dist/table.js";

self.onmessage = () => exercise({ Detector, detect, readTable }).then(postMessage, (error) => postMessage(`${error}`));
