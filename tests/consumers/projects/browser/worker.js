import { Detector, detect } from "shiftpoint";
import { readTable } from "shiftpoint/table";
import { exercise } from "./exercise.js";

self.onmessage = () => exercise({ Detector, detect, readTable }).then(postMessage, (error) => postMessage(`${error}`));
