import { literal, quoteName, readParquet } from "../../common/sql-text.js";
import type { Database } from "../../lake/duckdb/database.js";
import { type Field, KIND_NAMES } from "../../schemas/openf1/contract-fields.js";
import { readReplies } from "./typed-rows.js";

/** How one load's values were spread over its columns. */
export interface Survey {
  readonly rows: number;
  readonly filled: Readonly<Record<string, number>>;
  /** By field, the rows where it fitted no column, and one such value. */
  readonly unparsed: Record<string, { readonly rows: number; readonly example: string }>;
}

export interface Drift {
  readonly field: string;
  readonly kind: "missing field" | "changed type";
  readonly problem: string;
}

export async function surveyLoads(db: Database, file: string, fields: readonly Field[]): Promise<Map<string, Survey>> {
  const counts = fields.map(({ name }) => `${literal(name)}: count(${quoteName(name)})`);
  const loads = await db.rows<{ load_id: string; rows: number; odd: number; filled: Record<string, number> }>(
    `select load_id, count(*) as rows, count(unparsed) as odd, {${counts.join(", ")}} as filled
    from ${readParquet([file])} group by load_id`,
  );
  const surveys = new Map<string, Survey>(
    loads.map(({ load_id, rows, filled }) => [load_id, { rows, filled, unparsed: Object.create(null) }]),
  );
  if (loads.every(({ odd }) => odd === 0)) return surveys;
  const oddities = await db.rows<{ load_id: string; field: string; rows: number; example: string }>(
    `select load_id, entry.key as field, count(*) as rows, left(min(entry.value::varchar), 40) as example
    from (select load_id, unnest(map_entries(unparsed::json::map(varchar, json))) as entry from ${readParquet([file])})
    group by all`,
  );
  for (const { load_id, field, rows, example } of oddities) {
    const survey = surveys.get(load_id);
    if (survey) survey.unparsed[field] = { rows, example };
  }
  return surveys;
}

/** A few bad values are bad rows, for the quarantine. When most of a field's values are bad, the source has changed. */
export async function findDrift(
  db: Database,
  survey: Survey,
  fields: readonly Field[],
  paths: readonly string[],
  [keyField, key]: readonly [string, number],
): Promise<Drift | undefined> {
  for (const { name, kind, optional, nullable } of fields) {
    const filled = survey.filled[name] ?? 0;
    const misfits = survey.unparsed[name];
    if (misfits && misfits.rows > filled) {
      return {
        field: name,
        kind: "changed type",
        problem: `${name} should be ${KIND_NAMES[kind]} but has values such as ${misfits.example}`,
      };
    }
    if (optional || filled > 0) continue;
    const isSent = `select 1 from ${readReplies(paths)} 
      where json_exists(json, ${literal(`$.${name}`)}) and try_cast(json ->> ${literal(keyField)} as double) = ${key} limit 1`;
    if (!nullable || (await db.rows(isSent)).length === 0) {
      return { field: name, kind: "missing field", problem: `the required field ${name} is missing` };
    }
  }
  return undefined;
}
