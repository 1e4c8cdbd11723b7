import type { Cell } from "../grid.js";
import { isDate } from "./dates.js";

/** 1960, or as R, the FAO and the World Bank write it: X1960, Y1960, 1960 [YR1960]. */
const YEAR = /^(?:[XY]|FY ?)?((?:1[5-9]|2[01])\d\d)(?: \[YR\d{4}\])?$/;

/** Such as 2020*, 2020p, 2020 (revised), 2020 1) or 2020 old method. */
const ANNOTATED = /^((?:1[5-9]|2[01])\d\d)\s*(?:[*†([\p{L}¹²³⁴-⁹].*|\s\d\d?[)/])$/su;

/** The year that a cell is, or NaN. */
export function plainYear(cell: Cell): number {
  return Number(YEAR.exec(String(cell))?.[1]);
}

/** The year that a cell is, with or without a remark after it, or NaN. */
export function yearIn(cell: Cell): number {
  const text = String(cell);
  return plainYear(text) || (isDate(text) ? Number.NaN : Number(ANNOTATED.exec(text)?.[1]));
}
