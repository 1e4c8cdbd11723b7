// A series with one step, as numbers, as CSV and as a workbook, and what a consumer must find in it.

import { strToU8, zipSync } from "fflate";

const LENGTH = 400;
const STEP_AT = 200;
const NAME = "Temperatur °C";

/** Enough rows that an unzip library would rather use a worker, which not every setting has. */
const WORKBOOK_ROWS = 20_000;

/** Uniform noise of width 1 from the Park–Miller generator, and a step of 10. */
function stepped(length) {
  let state = 12345;
  return Array.from({ length }, (_, index) => {
    state = (state * 48271) % 2147483647;
    return Number(((index < STEP_AT ? 20 : 30) + state / 2147483647).toFixed(4));
  });
}

function workbook(values) {
  const schemas = "http://schemas.openxmlformats.org";
  const main = `xmlns="${schemas}/spreadsheetml/2006/main"`;
  const relations = `${schemas}/officeDocument/2006/relationships`;
  const header = `<row r="1"><c r="A1" t="inlineStr"><is><t>${NAME}</t></is></c></row>`;
  const rows = values.map((value, index) => `<row r="${index + 2}"><c r="A${index + 2}"><v>${value}</v></c></row>`);
  const parts = {
    "xl/workbook.xml": `<workbook ${main} xmlns:r="${relations}"><sheets>
      <sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${schemas}/package/2006/relationships">
      <Relationship Id="rId1" Type="${relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    "xl/worksheets/sheet1.xml": `<worksheet ${main}><sheetData>${header}${rows.join("")}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const values = stepped(LENGTH);

export const PLANTED = {
  values,
  csv: `${NAME}\n${values.join("\n")}\n`,
  xlsx: Buffer.from(workbook(stepped(WORKBOOK_ROWS))).toString("base64"),
};

export const STEP_FOUND = { push: [STEP_AT], pushMany: [STEP_AT], detect: [STEP_AT] };

export const ALL_FOUND = {
  ...STEP_FOUND,
  csv: { name: NAME, length: LENGTH, changes: [STEP_AT] },
  xlsx: { name: NAME, length: WORKBOOK_ROWS, changes: [STEP_AT] },
};
