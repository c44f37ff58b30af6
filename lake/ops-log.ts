import { join } from "node:path";
import { escapeGlob, literal } from "../common/sql-text.js";
import type { Row } from "../common/values.js";
import { type Columns, column } from "../schemas/declare/column.js";
import { selectFiles } from "./delta/table-state.js";
import type { Layout } from "./store/layout.js";

// These records are not part of any release: a run that finds nothing new or fails must be recorded too.

const run_id = column.text("Id of the run.");
const table_name = column.text("The table concerned.");

export interface OpsTable {
  readonly description: string;
  readonly grain: string;
  readonly columns: Columns;
}

export const OPS_TABLES = {
  runs: {
    description: "Every command that took the writer's lock.",
    grain: "run",
    columns: {
      run_id,
      command: column.text("The command, such as run or backfill."),
      status: column.text("`ok`, `failed`, `try later`, or `unfinished` (still running, or killed)."),
      started_at: column.timestamp("When it began."),
      finished_at: column.timestamp("When it ended."),
      release: column.integer("The last release it published, if any."),
      rows_landed: column.bigint("New Bronze rows."),
      tables_changed: column.integer("Tables that got a new version."),
      errors: column.textList("What went wrong."),
    },
  },
  checks: {
    description: "The result of each check on each build.",
    grain: "build, table and check",
    columns: {
      run_id,
      checked_at: column.timestamp("When the check ran."),
      table_name,
      check_name: column.text("What should be true."),
      severity: column.text("`block` or `warn`."),
      passed: column.boolean("Whether it held."),
      failing_rows: column.bigint("How many rows broke it."),
      detail: column.text("One failing row as JSON, or the counts that were compared."),
    },
  },
  drift: {
    description: "Fields of a source that were new, missing or of another type than its contract says.",
    grain: "run, table and field",
    columns: {
      run_id,
      seen_at: column.timestamp("When it was noticed."),
      table_name,
      field: column.text("The source's field."),
      kind: column.text("`new field`, `missing field` or `changed type`."),
    },
  },
  releases: {
    description: "The releases that the lake keeps.",
    grain: "release",
    columns: {
      release: column.integer("Number of the release."),
      published_at: column.timestamp("When it became current."),
      command: column.text("The command that published it."),
      run_id,
      changed: column.textList("Tables that got a new version."),
    },
  },
} as const satisfies Record<string, OpsTable>;

export type OpsTableName = keyof typeof OPS_TABLES;
export const OPS_TABLE_NAMES = Object.keys(OPS_TABLES) as OpsTableName[];

/** Appends to this month's file. With no rows it only makes sure that the file exists. */
export async function record(
  layout: Layout,
  table: Exclude<OpsTableName, "releases">,
  rows: readonly Row[],
): Promise<void> {
  // Each line starts with the break, so that one torn by a crash cannot swallow the next.
  const lines = rows.map((row) => `\n${JSON.stringify(row)}`).join("");
  // A remote file is sent whole each time, so there is one for each day.
  const period = new Date().toISOString().slice(0, layout.store.isLocal ? 7 : 10);
  await layout.store.append(join(layout.ops, `${table}-${period}.jsonl`), lines);
}

export async function selectOps(layout: Layout, table: OpsTableName): Promise<string> {
  const { columns } = OPS_TABLES[table];
  const [folder, prefix, suffix] =
    table === "releases" ? [layout.releases, "", ".json"] : [layout.ops, table, ".jsonl"];
  const files = await layout.store.fetchFolder(folder, (name) => name.startsWith(prefix) && name.endsWith(suffix));
  if (files.length === 0) return selectFiles("", columns, []);
  const types = Object.entries(columns).map(([name, { type }]) => `${literal(name)}: ${literal(type)}`);
  const rows = `select * from read_json(${literal(join(escapeGlob(folder), `${prefix}*${suffix}`))},
    format = 'newline_delimited', columns = {${types.join(", ")}}, ignore_errors = true, hive_partitioning = false)
    where run_id is not null`;
  // A run is written down when it starts and again when it ends.
  return table === "runs"
    ? `${rows} qualify row_number() over (partition by run_id order by finished_at nulls last) = 1`
    : rows;
}
