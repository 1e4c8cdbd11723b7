import { Detector, detect } from "shiftpoint";
import { readTable } from "shiftpoint/table";
import { exercise } from "./exercise.js";

exercise({ Detector, detect, readTable }).then((found) => console.log(JSON.stringify(found)));
