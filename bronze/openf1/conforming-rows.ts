import { escapeGlob, literal, literalList, quoteName } from "../../common/sql-text.js";
import { BRONZE_TYPES, type Field, type FieldKind } from "../../schemas/openf1/contract-fields.js";
import type { Typing } from "./typed-rows.js";

// Nearly every reply fits its contract exactly. One pattern over the raw text proves that, and DuckDB's typed reader
// can then be trusted with it, at under half the cost of inspecting each value. No text can match the pattern in two
// ways, so a row that does not fit is given up in linear time.

/**
 * `plain`: every row has only the contract's fields, each null or plainly of its kind. `full`: and every required
 * field has a value somewhere, so the source cannot have drifted.
 */
export type Fit = "odd" | "plain" | "full";

const INTEGER = "-?\\d{1,9}";
const NUMBER = "-?\\d{1,15}(?:\\.\\d+)?";
const TEXT = '"(?:[^"\\\\]|\\\\.)*"';
const DAY = "\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const TIME = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?(?:Z|[+-]\\d\\d:00)?";
const listOf = (item: string): string => `\\[\\s*(?:(?:${item}|null)\\s*(?:,\\s*|(?=\\])))*\\]`;

const PATTERNS: Readonly<Record<FieldKind, string>> = {
  integer: INTEGER,
  number: NUMBER,
  text: TEXT,
  boolean: "true|false",
  instant: `"${DAY}T${TIME}"`,
  "integer list": listOf(INTEGER),
  mixed: `${NUMBER}|${TEXT}|${listOf(`${NUMBER}|${TEXT}`)}`,
};

/** A row that is longer than this, or that the pattern is stuck at, is left to the careful reader. */
const LONGEST_ROW = 64_000;

/** Follows a reply as it arrives. It does not validate the JSON. */
export class FitWatch {
  private readonly row: RegExp;
  private unseen: RegExp[];
  private rest: string | undefined = "";

  constructor(fields: readonly (Typing & Partial<Field>)[]) {
    const members = [...new Set(fields.map(({ kind }) => kind))].map((kind) => {
      const names = fields.filter((field) => field.kind === kind).map(({ name }) => name);
      return `"(?:${names.join("|")})"\\s*:\\s*(?:${PATTERNS[kind]}|null)`;
    });
    this.row = new RegExp(`\\s*[[,]\\s*\\{\\s*(?:(?:${members.join("|")})\\s*(?:,\\s*|(?=\\})))+\\}`, "y");
    this.unseen = fields.filter(({ optional }) => !optional).map(({ name }) => new RegExp(`"${name}"\\s*:\\s*[^\\sn]`));
  }

  read(chunk: Buffer): void {
    if (this.rest === undefined) return;
    const text = this.rest + chunk.toString("latin1");
    let end = 0;
    this.row.lastIndex = 0;
    while (this.row.test(text)) end = this.row.lastIndex;
    this.rest = text.length - end > LONGEST_ROW ? undefined : text.slice(end);
    this.unseen = this.unseen.filter((value) => !value.test(text));
  }

  get fit(): Fit {
    if (this.rest?.trim() !== "]") return "odd";
    return this.unseen.length > 0 ? "plain" : "full";
  }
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
