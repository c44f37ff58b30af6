import { createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { LakeError, UsageError } from "../../common/errors.js";
import { escapeGlob, literal, literalList } from "../../common/sql-text.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { type DecodeNotes, decodeFile, firstBytes, isUtf8File, warnOfGuess } from "./decode.js";
import { findList, type JsonRows, nameOf, pointerTo, severalLists, surveyRows, unwrap } from "./json-rows.js";
import { missingFields, nameKey } from "./names.js";
import { cellName, type Reading, type Sheet, type StoredType } from "./sheet.js";

const MAX_OBJECT_BYTES = 100_000_000;
const ONE_A_LINE = /\.(jsonl|ndjson)(\.gz)?$/i;
/** Over 17 digits that count, which DuckDB's parser rounds unless they are a whole number. */
const LONG_NUMBER = "-?[0.]*[1-9](?:\\.?\\d){17,}(?:[eE][+-]?\\d+)?";

interface JsonColumn {
  readonly header: string;
  readonly pointer: string;
}

/** Reads a list of objects, one object a line, or whatever wraps such a list. Nested values stay JSON, unless they hold a declared field. */
export async function openJson(
  reading: Reading,
  original: string,
  label: string,
  tables: readonly FileTable[],
): Promise<Sheet> {
  const { db } = reading;
  const path = await asUtf8(reading, original, label);
  const objectBytes = Math.min((await stat(path)).size + 1024, MAX_OBJECT_BYTES);
  const items = `select ${quotingLongNumbers("json")} as json, []::json[] as around from read_json_objects(${literal(escapeGlob(path))},
    format = 'auto', compression = 'uncompressed', hive_partitioning = false, maximum_object_size = ${objectBytes})`;
  const top = await surveyRows(db, items, [], /^\s*\[/.test((await firstBytes(path, 4096)).toString()));
  const fits = ({ keys }: JsonRows): boolean =>
    tables.some((each) => missingFields(each, keys, "required").length === 0);
  const rows = tables.length > 0 ? await unwrap(db, top, fits) : await ownRows(reading, top, label);

  const keys = await keysOf(reading, rows.query, "json");
  if (keys.length === 0) throw new LakeError("it holds no JSON objects. Give a list of objects, or one a line.");
  const own = await withNestedFields(reading, rows.query, keys, tables);
  const inherited = tables.length > 0 ? [] : await inheritedColumns(reading, rows, keys);
  const headers = [...own, ...inherited].map(({ header }) => header);
  const each = (extract: string): string =>
    `${extract}(json, ${pointersOf(own)})${inherited.length > 0 ? ` || ${extract}(to_json(around), ${pointersOf(inherited)})` : ""}`;
  const cells = headers.map((_, index) => `nullif(cells[${index + 1}], '') as ${cellName(index)}`);
  return {
    headers,
    remarks: remarksOn(rows),
    async storedTypes() {
      const seen = await db.rows<{ types: (string | null)[] }>(
        `select distinct ${each("json_type")} as types from (${rows.query})`,
      );
      return headers.map((_, index) => storedTypeOf(seen.map(({ types }) => types[index] ?? "NULL")));
    },
    read: (consume) =>
      consume(`select ${cells.join(", ")}, if(starts_with(json, '{'), null, json::varchar) as malformed_line
        from (select json, ${each("json_extract_string")} as cells from (${rows.query}))`),
  };
}

/** The control characters mark a match until it is known to be a number. No JSON holds one. */
function quotingLongNumbers(json: string): string {
  const others = `"(?:[^"\\\\]|\\\\.)*"|-?\\d+[,}\\]\\s]`;
  const marked = `regexp_replace(${json}, '(${others})|(${LONG_NUMBER})', '\\1' || chr(1) || '\\2' || chr(1), 'g')`;
  return `if(regexp_matches(${json}, '${LONG_NUMBER}'), replace(replace(${marked}, chr(1) || chr(1), ''), chr(1), '"')::json, ${json})`;
}

/** With no columns to look for, a shape that leaves the rows open is refused. */
async function ownRows({ db, options }: Reading, top: JsonRows, label: string): Promise<JsonRows> {
  if (options.table !== undefined) {
    const chosen = await findList(db, top, options.table);
    if (chosen) return chosen;
    if (!nameKey(label).includes(nameKey(options.table))) {
      throw new UsageError(`${label} has no list of objects named ${options.table}. Leave out --table, or correct it.`);
    }
  }
  const rows = await unwrap(db, top);
  if (rows !== top || !top.isLoneObject || !top.isNested || ONE_A_LINE.test(label)) return rows;
  if (top.nearestLists.length > 1) throw severalLists(top.nearestLists);
  throw new LakeError(
    "it is one JSON object, and no list in it holds objects. Save the rows as a list of objects " +
      '(in pandas, orient="records"). If the object is itself the one row, put it between [ and ].',
  );
}

/** The members of the items that a row lies in, such as the race around a result. */
async function inheritedColumns(
  reading: Reading,
  { query, paths }: JsonRows,
  own: readonly string[],
): Promise<JsonColumn[]> {
  const columns: JsonColumn[] = [];
  for (const level of paths.keys()) {
    for (const key of await keysOf(reading, query, `around[${level + 1}]`)) {
      const isTaken = [...own, ...columns.map(({ header }) => header)].map(nameKey).includes(nameKey(key));
      const header = isTaken ? `${nameOf(paths[level - 1]) || "outer"}.${key}` : key;
      columns.push({ header, pointer: pointerTo(String(level), key) });
    }
  }
  return columns;
}

function remarksOn({ paths, nearestLists: [inner] }: JsonRows): string[] {
  return [
    ...(paths.length > 0 ? [`The rows are the items of ${paths.flat().join(".")}.`] : []),
    ...(inner
      ? [`For a row for each item of the list ${nameOf(inner)}, import it with --table ${nameOf(inner)}.`]
      : []),
  ];
}

function storedTypeOf(jsonTypes: readonly string[]): StoredType | undefined {
  const types = jsonTypes.filter((type) => type !== "NULL");
  if (types.length === 0) return undefined;
  if (types.every((type) => type === "VARCHAR")) return "string";
  return types.every((type) => /BIGINT|DOUBLE/.test(type)) ? "decimal" : undefined;
}

function pointersOf(columns: readonly JsonColumn[]): string {
  return literalList(columns.map(({ pointer }) => pointer));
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
      select distinct json_keys(json, ${pointersOf(columns)}) as keys from (${records})),
    parents as (select unnest(${literalList(keys)}) as parent, unnest(keys) as keys from shapes)
    select distinct parent, unnest(keys) as key from parents order by all`);
  const nested = inner.map(({ parent, key }) => ({
    parent,
    pointer: pointerTo(parent, key),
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

/** Every record is looked at, so a key that first appears late is not lost. */
async function keysOf({ db }: Reading, records: string, object: string): Promise<string[]> {
  const keys = await db.rows<{
    key: string;
  }>(`with shapes as (select distinct json_keys(${object}) as keys from (${records})),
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
