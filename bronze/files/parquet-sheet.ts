import { LakeError } from "../../common/errors.js";
import { escapeGlob, literal, quoteName, readParquet } from "../../common/sql-text.js";
import { type DurationUnit, durationsIn } from "./arrow-durations.js";
import { cellName, type Reading, type Sheet, type StoredType } from "./sheet.js";

const STORED_TYPES: readonly (readonly [RegExp, StoredType])[] = [
  [/^VARCHAR$/, "text"],
  [/^(U?(TINYINT|SMALLINT|INTEGER)|BIGINT)$/, "integer"],
  [/^(FLOAT|DOUBLE)$/, "number"],
  [/^(UBIGINT|U?HUGEINT|DECIMAL\(.*\))$/, "decimal"],
  [/^BOOLEAN$/, "boolean"],
  [/^DATE$/, "date"],
  [/^TIMESTAMP\w*$/, "timestamp"],
];

/** Values become text that reads back exactly; lists and structures become JSON. */
export async function openParquet(reading: Reading, path: string): Promise<Sheet> {
  const file = readParquet([path]);
  const columns = [...(await reading.db.describe(`select * from ${file}`))];
  const cells = columns.map(([name, type], index) => {
    const value = /^(STRUCT|MAP)|]$/.test(type) ? `to_json(${quoteName(name)})` : quoteName(name);
    return `${value}::varchar as ${cellName(index)}`;
  });
  const durations = await readDurations(reading, path);
  return {
    headers: columns.map(([name]) => name),
    // A program that rewrites a file may pass on the schema of the first.
    durations: new Map([...durations].filter(([place]) => columns[place]?.[1] === "BIGINT")),
    storedTypes: async () => columns.map(([, type]) => STORED_TYPES.find(([names]) => names.test(type))?.[1]),
    read: (consume) => consume(`select ${cells.join(", ")}, null::varchar as malformed_line from ${file}`),
  };
}

async function readDurations({ db }: Reading, path: string): Promise<Map<number, DurationUnit>> {
  const [found] = await db.rows<{ schema: string }>(`select value::varchar as schema
    from parquet_kv_metadata(${literal(escapeGlob(path))}) where key = 'ARROW:schema'`);
  try {
    return found ? durationsIn(Buffer.from(found.schema, "base64")) : new Map();
  } catch {
    throw new LakeError("its Arrow schema, which gives the units of durations, is damaged. Export it again.");
  }
}
