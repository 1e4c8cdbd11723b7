import { Detector, detect } from "shiftpoint";
import { analyse } from "shiftpoint/report";
import { readTable } from "shiftpoint/table";
import { exercise } from "./exercise.js";

export default {
  async fetch(request) {
    try {
      const found = await exercise({ Detector, detect, readTable });
      const { findings } = analyse(await readTable(await request.blob()));
      return Response.json({ ...found, report: findings.map(({ change }) => change.index) });
    } catch (error) {
      return Response.json({ error: error.message });
    }
  },
};
