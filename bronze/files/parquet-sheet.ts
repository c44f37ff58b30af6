import { quoteName, readParquet } from "../../common/sql-text.js";
import { cellName, type Reading, type Sheet } from "./sheet.js";

/** Values become text that reads back exactly; lists and structures become JSON. */
export async function openParquet({ db }: Reading, path: string): Promise<Sheet> {
  const file = readParquet([path]);
  const columns = [...(await db.describe(`select * from ${file}`))];
  const cells = columns.map(([name, type], index) => {
    const value = /^(STRUCT|MAP)|]$/.test(type) ? `to_json(${quoteName(name)})` : quoteName(name);
    return `${value}::varchar as ${cellName(index)}`;
  });
  return {
    headers: columns.map(([name]) => name),
    textColumns: columns.flatMap(([, type], index) => (type === "VARCHAR" ? index : [])),
    read: (consume) => consume(`select ${cells.join(", ")}, null::varchar as malformed_line from ${file}`),
  };
}
