import { escapeGlob, literal, literalList, quoteName } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { BRONZE_TYPES, type FieldKind } from "../../schemas/openf1/contract-fields.js";
import type { Typing } from "./typed-rows.js";

// Nearly every reply fits its contract exactly. One pattern over the raw text proves that, and DuckDB's typed reader
// can then be trusted with it, at under half the cost of inspecting each value.

const INTEGER = "-?\\d{1,9}";
const NUMBER = "-?\\d{1,15}(?:\\.\\d+)?";
const TEXT = '"(?:[^"\\\\]|\\\\.)*"';
const DAY = "\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const TIME = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?(?:Z|[+-]\\d\\d:00)?";
const listOf = (item: string): string => `\\[(?:\\s*(?:${item}|null)\\s*,?)*\\s*\\]`;

const PATTERNS: Readonly<Record<FieldKind, string>> = {
  integer: INTEGER,
  number: NUMBER,
  text: TEXT,
  boolean: "true|false",
  instant: `"${DAY}T${TIME}"`,
  "integer list": listOf(INTEGER),
  mixed: `${NUMBER}|${TEXT}|${listOf(`${NUMBER}|${TEXT}`)}`,
};

/** Whether every row has only these fields, each null or plainly of its kind. It does not validate the JSON. */
export async function conforms(db: Database, paths: readonly string[], fields: readonly Typing[]): Promise<boolean> {
  const members = [...new Set(fields.map(({ kind }) => kind))].map((kind) => {
    const names = fields.filter((field) => field.kind === kind).map(({ name }) => name);
    return `"(?:${names.join("|")})"\\s*:\\s*(?:${PATTERNS[kind]}|null)`;
  });
  const row = `\\{\\s*(?:(?:${members.join("|")})\\s*(?:,\\s*|\\}))+`;
  const reply = `\\s*\\[(?:\\s*${row}\\s*,?)*\\s*\\]\\s*`;
  const { fits } = await db.row<{ fits: boolean }>(
    `select bool_and(regexp_full_match(content, ${literal(reply)})) as fits from read_text(${literalList(paths.map(escapeGlob))})`,
  );
  return fits;
}

/** The same rows as `selectTypedRows` gives, for replies that conform. */
export function selectConformingRows(paths: readonly string[], fields: readonly Typing[]): string {
  const types = fields.map(
    ({ name, kind }) => `${literal(name)}: ${literal(kind === "mixed" ? "JSON" : BRONZE_TYPES[kind])}`,
  );
  const columns = fields.map(({ name, kind }) => `${quoteName(name)}::${BRONZE_TYPES[kind]} as ${quoteName(name)}`);
  return `select file_index as reply_index, ${columns.join(", ")}, null::varchar as unparsed
    from read_json(${literalList(paths.map(escapeGlob))}, format = 'array', columns = {${types.join(", ")}}, hive_partitioning = false)`;
}
