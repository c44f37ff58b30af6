import { zipOf } from "./support.js";

const STYLES = { plain: 0, date: 1, clock: 2, decimals: 3 };
export const styled = (style, value) => ({ xml: `s="${STYLES[style]}"><v>${value}</v>` });

function cellXml(value, address) {
  if (value === null) return `<c r="${address}" s="1"/>`;
  const text = `t="inlineStr"><is><t>${value}</t></is>`;
  return `<c r="${value.address ?? address}" ${value.xml ?? (typeof value === "number" ? `><v>${value}</v>` : text)}</c>`;
}

/** The parts of an .xlsx file that hold its cells. */
export function workbookOf(sheets, properties = "") {
  const names = Object.keys(sheets);
  const relation = (id, type, target) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const rowXml = (row, at) =>
    `<row>${row.map((value, column) => cellXml(value, `${"ABCDEFGHI"[column]}${at + 1}`)).join("")}</row>`;
  return zipOf({
    "[Content_Types].xml": "<Types/>",
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="s${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => relation(`s${at}`, "worksheet", `worksheets/${at}.xml`)).join("")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs>${[0, 14, 47, 2].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`,
      ]),
    ),
  });
}
