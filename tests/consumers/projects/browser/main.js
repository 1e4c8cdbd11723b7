import { Detector, detect } from "shiftpoint";
import { readTable } from "shiftpoint/table";
import { exercise } from "./exercise.js";

globalThis.found = exercise({ Detector, detect, readTable });
