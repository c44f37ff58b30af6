import { equalsAny, literal, nameList, quoteName, readParquet } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { Check } from "../../schemas/declare/check.js";
import { failedChecksTable, MOST_DOUBTS } from "../../schemas/declare/findings.js";
import type { Screen, Table, TableShape } from "../../schemas/declare/table.js";
import { gatheredFrom } from "../define/graph.js";
import type { Pipeline } from "../define/pipeline.js";
import type { Scope } from "./scope.js";

/** Staged files of what a build found. They replace what the table's earlier builds found in the scope. */
export interface Findings {
  readonly scope: Scope;
  /** For both the quarantine and the failed checks. */
  readonly rejected: readonly string[];
  readonly doubts: readonly string[];
}

export const NOTHING_QUARANTINED = "no row is quarantined";

export const MOST_VALUES_SHOWN = 6;
export const LONGEST_VALUE_SHOWN = 60;

/** SQL: the first values of a JSON row, as "sensor 10, tick 2". */
function inWords(row: string): string {
  return `array_to_string(list_transform(json_keys(${row})[:${MOST_VALUES_SHOWN}],
    lambda name: name || ' ' || left(coalesce(json_extract_string(${row}, name), 'null'), ${LONGEST_VALUE_SHOWN})), ', ')`;
}

/** A query for the rows that the screen rejects, with the columns of both the quarantine and the failed checks. */
export function selectRejects({ name, rebuildBy, key, columns }: Table, screen: Screen): string {
  const asJson = (names: readonly string[]): string => `to_json(struct_pack(${nameList(names)}))::varchar`;
  const shown = asJson(key.length > 0 ? key : Object.keys(columns));
  return `select ${literal(name)} as table_name, reject_reason as reason, source_row::varchar as source_row,
      source_url::varchar as source_url, load_id::varchar as load_id,
      ${rebuildBy ? quoteName(rebuildBy) : "null"}::varchar as rebuild_key, ${literal(NOTHING_QUARANTINED)} as check_name,
      ${literal(`A row is left out of ${name} (`)} || ${inWords(shown)} || '): ' || reject_reason || '.' as doubt,
      ${asJson(Object.keys(columns))} as failing_row
    from (\n${screen.sql}\n) where reject_reason is not null`;
}

/** A query for the failing rows of these checks, with the columns of the failed checks. */
export function selectDoubts({ name, rebuildBy }: Table, checks: readonly Check[]): string {
  const rows = checks.map(
    (check) => `select ${literal(check.name)} as check_name, to_json("#row")::varchar as failing_row
      from (\n${check.sql}\n) as "#row"`,
  );
  return `select ${literal(name)} as table_name, check_name,
      coalesce(json_extract_string(failing_row, 'doubt'),
        ${literal(`${name} fails the check "`)} || check_name || '" at ' || ${inWords("failing_row")} || '.') as doubt,
      failing_row, ${rebuildBy ? `json_extract_string(failing_row, ${literal(rebuildBy)})` : "null::varchar"} as rebuild_key
    from (${rows.join(" union all ")})`;
}

/**
 * The whole of `gathered` after these builds, without the rows of tables that no longer add to it.
 * `undefined` if it is empty and stays so.
 */
export async function selectGathered(
  { draft, pipeline }: { readonly draft: Draft; readonly pipeline: Pipeline },
  gathered: TableShape,
  findings: ReadonlyMap<string, Findings>,
): Promise<string | undefined> {
  const names = nameList(Object.keys(gathered.columns));
  const inScope = ({ columns }: Table, scope: Scope): string =>
    scope === "all" ? "true" : equalsAny(`try_cast(rebuild_key as ${columns[scope.column]?.type})`, scope.values);
  const [kept, fresh]: [string[], string[]] = [[], []];
  for (const source of gatheredFrom(pipeline, gathered)) {
    const found = findings.get(source.name);
    const rebuilt = found ? inScope(source, found.scope) : "false";
    kept.push(`(table_name = ${literal(source.name)} and not ${rebuilt})`);
    const paths = found ? [...found.rejected, ...(gathered === failedChecksTable ? found.doubts : [])] : [];
    for (const path of paths) fresh.push(`select ${names} from ${readParquet([path])} where ${rebuilt}`);
  }
  if (fresh.length === 0 && draft.rowCount(gathered.name) === 0) return undefined;
  const earlier = `from (${await draft.select(gathered.name)}) where ${kept.join(" or ") || "false"}`;
  const all = `from (${[earlier, ...fresh].join(" union all ")})`;
  if (gathered !== failedChecksTable) return all;
  return `${all} qualify row_number() over (partition by table_name, check_name, rebuild_key order by failing_row) <= ${MOST_DOUBTS}`;
}
