import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LakeError } from "../../common/errors.js";
import { escapeGlob, literal, literalList } from "../../common/sql-text.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { type DecodeNotes, decodeFile, firstBytes, isUtf8File, warnOfGuess } from "./decode.js";
import { missingFields, nameKey } from "./names.js";
import { cellName, type Reading, type Sheet } from "./sheet.js";

const MAX_OBJECT_BYTES = 100_000_000;

/** Reads a list of objects, one object a line, or one object that wraps such a list. Nested values stay JSON, unless they hold a declared field. */
export async function openJson(
  reading: Reading,
  original: string,
  label: string,
  tables: readonly FileTable[],
): Promise<Sheet> {
  const path = await asUtf8(reading, original, label);
  const objectBytes = Math.min((await stat(path)).size + 1024, MAX_OBJECT_BYTES);
  let records = `select json from read_json_objects(${literal(escapeGlob(path))}, format = 'auto',
    compression = 'uncompressed', hive_partitioning = false, maximum_object_size = ${objectBytes})`;
  let headers = await keysOf(reading, records);
  const mayWrap =
    tables.length > 0
      ? tables.every((table) => missingFields(table, headers, "required").length > 0)
      : (await reading.db.rows(`select 1 from (${records}) limit 2`)).length === 1;
  if (mayWrap) {
    const lists = await reading.db.rows<{ key: string }>(`select key from (${records} limit 2) as wrapper,
      json_each(wrapper.json) where type = 'ARRAY' and json_type(value, '$[0]') = 'OBJECT'`);
    if (lists.length === 1 && lists[0]) {
      records = `select unnest(json_extract(json -> ${literal(pointerTo(lists[0].key))}, '$[*]')) as json from (${records})`;
      headers = await keysOf(reading, records);
    }
  }
  if (headers.length === 0) throw new LakeError("it holds no JSON objects. Give a list of objects, or one a line.");
  const columns = await withNestedFields(reading, records, headers, tables);
  const cells = columns.map((_, index) => `nullif(cells[${index + 1}], '') as ${cellName(index)}`);
  return {
    headers: columns.map(({ header }) => header),
    read: (consume) =>
      consume(`select ${cells.join(", ")}, if(starts_with(json, '{'), null, json::varchar) as malformed_line
        from (select json, json_extract_string(json, ${literalList(columns.map(({ pointer }) => pointer))}) as cells from (${records}))`),
  };
}

interface JsonColumn {
  readonly header: string;
  readonly pointer: string;
}

/**
 * Finds fields that the records lack inside their objects, as `name.first` for `first`, `nameFirst` or `firstName`. An
 * object that holds other things too gives only required fields: its `url` may well be another thing's.
 */
async function withNestedFields(
  { db }: Reading,
  records: string,
  keys: readonly string[],
  tables: readonly FileTable[],
): Promise<JsonColumn[]> {
  const columns = keys.map((key) => ({ header: key, pointer: pointerTo(key) }));
  const required = tables.flatMap((table) => missingFields(table, keys, "required"));
  const lacking = [...required, ...tables.flatMap((table) => missingFields(table, keys, "optional"))];
  if (lacking.length === 0) return columns;
  const inner = await db.rows<{ parent: string; key: string }>(`with shapes as (
      select distinct json_keys(json, ${literalList(columns.map(({ pointer }) => pointer))}) as keys from (${records})),
    parents as (select unnest(${literalList(keys)}) as parent, unnest(keys) as keys from shapes)
    select distinct parent, unnest(keys) as key from parents order by all`);
  const nested = inner.map(({ parent, key }) => ({
    parent,
    pointer: pointerTo(parent) + pointerTo(key),
    header: lacking.find((name) => [key, parent + key, key + parent].map(nameKey).includes(nameKey(name))),
  }));
  const found = nested.filter(
    (each): each is JsonColumn & { parent: string } =>
      each.header !== undefined && nested.filter(({ header }) => header === each.header).length === 1,
  );
  return columns.flatMap((column) => {
    const own = found.filter(({ parent }) => parent === column.header);
    const isAllFields = own.length === nested.filter(({ parent }) => parent === column.header).length;
    return [column, ...own.filter(({ header }) => isAllFields || required.includes(header))];
  });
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

async function asUtf8(reading: Reading, path: string, label: string): Promise<string> {
  const start = await firstBytes(path, 2);
  if (start.every((byte) => byte > 0 && byte < 0x80) && (await isUtf8File(path))) return path;
  const copy = reading.scratchPath("json");
  const notes: DecodeNotes = {};
  await pipeline(decodeFile(path, reading.options.encoding, notes), createWriteStream(copy), {
    signal: reading.signal,
  });
  warnOfGuess(reading.log, label, notes);
  return copy;
}
