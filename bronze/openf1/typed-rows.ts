import { escapeGlob, literal, literalList, quoteName } from "../../common/sql-text.js";
import type { Field, FieldKind } from "../../schemas/openf1/contract-fields.js";

export type Typing = Pick<Field, "name" | "kind">;

/** The typed value of a field, given its JSON text; null when that is not of the kind. */
const TYPED: Readonly<Record<FieldKind, (json: string) => string>> = {
  integer: (json) =>
    `case when try_cast(${json} as integer) = try_cast(${json} as double) then try_cast(${json} as integer) end`,
  number: (json) => `case when isfinite(try_cast(${json} as double)) then try_cast(${json} as double) end`,
  text: (json) => `case when starts_with(${json}, '"') then ${json} ->> '$' end`,
  boolean: (json) => `case ${json} when 'true' then true when 'false' then false end`,
  instant: (json) =>
    `case when ${json}[6] = '-' and try_cast(${json}[2:-2] as timestamp) is not null then ${json}[2:-2] end`,
  "integer list": (json) =>
    `case when regexp_full_match(${json}, '\\[((-?\\d{1,9}(\\.0)?|null)(,|\\]))*\\]?') then try_cast(${json}::json as integer[]) end`,
  mixed: (json) => `case when ${json}[1] not in ('n', 't', 'f', '{') then ${json} end`,
};

export function readReplies(paths: readonly string[]): string {
  return `read_json_objects(${literalList(paths.map(escapeGlob))}, format = 'array', hive_partitioning = false)`;
}

/**
 * The rows of JSON replies with one typed column for each field. DuckDB's own typed reader would turn "12" or 1.5 into
 * an integer silently; here a value that does not fit goes, with any unknown field, into `unparsed`.
 */
export function selectTypedRows(paths: readonly string[], fields: readonly Typing[]): string {
  const each = (write: (name: string, json: string, kind: FieldKind) => string): string[] =>
    fields.map(({ name, kind }, at) => write(name, `"#${at}"`, kind));
  const fits = each((name, json) => `(${quoteName(name)} is not null or coalesce(${json}, 'null') = 'null')`);
  const placed = fields.map(({ name }, at) => `case when ${fits[at]} then ${literal(name)} end`);
  return `with extracted as (
      select file_index as reply_index, json as "#row", json_extract(json, ${literalList(fields.map(({ name }) => `$.${name}`))}) as "#values"
      from ${readReplies(paths)}
    ),
    spread as (select *, ${fields.map((_, at) => `"#values"[${at + 1}]::varchar as "#${at}"`).join(", ")} from extracted),
    typed as (select *, ${each((name, json, kind) => `${TYPED[kind](json)} as ${quoteName(name)}`).join(",\n")} from spread)
    select reply_index, ${each(quoteName).join(", ")},
      case
        when not starts_with("#row", '{') then json_object('', "#row")::varchar
        when len(json_keys("#row")) > len(list_filter("#values", lambda value: value is not null)) or not (${fits.join(" and ")})
        then to_json(map_from_entries(list_filter(
          map_entries("#row"::map(varchar, json)), lambda entry: not list_contains([${placed.join(", ")}], entry.key)
        )))::varchar
      end as unparsed
    from typed`;
}
