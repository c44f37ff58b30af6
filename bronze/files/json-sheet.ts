import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LakeError } from "../../common/errors.js";
import { escapeGlob, literal, literalList } from "../../common/sql-text.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { decodeFile, firstBytes, isUtf8File } from "./decode.js";
import { missingFields } from "./names.js";
import { cellName, type Reading, type Sheet } from "./sheet.js";

const MAX_OBJECT_BYTES = 100_000_000;

/** Reads a list of objects, one object a line, or one object that wraps such a list. Nested values stay JSON. */
export async function openJson(reading: Reading, original: string, tables: readonly FileTable[]): Promise<Sheet> {
  const path = await asUtf8(reading, original);
  const objectBytes = Math.min((await stat(path)).size + 1024, MAX_OBJECT_BYTES);
  let records = `select json from read_json_objects(${literal(escapeGlob(path))}, format = 'auto',
    compression = 'uncompressed', hive_partitioning = false, maximum_object_size = ${objectBytes})`;
  let headers = await keysOf(reading, records);
  if (tables.every((table) => missingFields(table, headers, "required").length > 0)) {
    const lists = await reading.db.rows<{ key: string }>(`select key from (${records} limit 2) as wrapper,
      json_each(wrapper.json) where type = 'ARRAY' and json_type(value, '$[0]') = 'OBJECT'`);
    if (lists.length === 1 && lists[0]) {
      records = `select unnest(json_extract(json -> ${literal(pointerTo(lists[0].key))}, '$[*]')) as json from (${records})`;
      headers = await keysOf(reading, records);
    }
  }
  if (headers.length === 0) throw new LakeError("it holds no JSON objects. Give a list of objects, or one a line.");
  const cells = headers.map((_, index) => `nullif(cells[${index + 1}], '') as ${cellName(index)}`);
  return {
    headers,
    read: (consume) =>
      consume(`select ${cells.join(", ")}, if(starts_with(json, '{'), null, json::varchar) as malformed_line
        from (select json, json_extract_string(json, ${literalList(headers.map(pointerTo))}) as cells from (${records}))`),
  };
}

function pointerTo(key: string): string {
  return `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** Every record is looked at, so a key that first appears late is not lost. */
async function keysOf({ db }: Reading, records: string): Promise<string[]> {
  const keys = await db.rows<{
    key: string;
  }>(`with shapes as (select distinct json_keys(json) as keys from (${records})),
    placed as (select unnest(keys) as key, generate_subscripts(keys, 1) as place from shapes)
    select key from placed group by key order by min(place), key`);
  return keys.map(({ key }) => key);
}

async function asUtf8(reading: Reading, path: string): Promise<string> {
  const start = await firstBytes(path, 2);
  if (start.every((byte) => byte > 0 && byte < 0x80) && (await isUtf8File(path))) return path;
  const copy = reading.scratchPath("json");
  await pipeline(decodeFile(path, reading.options.encoding), createWriteStream(copy), { signal: reading.signal });
  return copy;
}
