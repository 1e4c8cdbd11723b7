import { Detector, detect } from "shiftpoint";
import { readTable } from "shiftpoint/table";
import { exercise } from "./exercise.js";

export default {
  fetch: () =>
    exercise({ Detector, detect, readTable }).then(
      (found) => Response.json(found),
      (error) => Response.json({ error: error.message }),
    ),
};
