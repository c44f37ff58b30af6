import type { Logger } from "pino";
import { type Landing, type LandingPolicy, landParcels } from "../../bronze/landing/land.js";
import { type LedgerEntry, ledgerTable, selectCurrent } from "../../bronze/landing/ledger.js";
import type { Parcel } from "../../bronze/landing/parcel.js";
import { isOneOf, nameList, type Scalar } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { selectObjects } from "../../lake/commit/stage-rows.js";
import { allTablesOf, bronzeTablesOf, type Pipeline, type Workspace } from "../define/pipeline.js";
import type { CheckResult } from "./audit.js";
import { buildTables } from "./build.js";
import { buildTable, type TableOutcome } from "./build-table.js";
import type { BuildContext, Engine } from "./context.js";
import { applyDeclarations } from "./declarations.js";
import type { Change } from "./plan.js";

/** What one release should bring. With nothing set, it only catches up with changed declarations. */
export interface Request {
  readonly parcels?: readonly Parcel[];
  readonly policy?: Partial<LandingPolicy>;
  /** Tables to build whole, even though nothing they read has changed. */
  readonly forced?: ReadonlySet<string>;
  /** Writes tables once the SQL ones are up to date. */
  readonly write?: (workspace: Workspace) => Promise<void>;
}

export interface Revised {
  readonly landing: Landing;
  readonly outcomes: readonly TableOutcome[];
}

export interface Reviser {
  readonly pipeline: Pipeline;
  readonly variables: Readonly<Record<string, Scalar>>;
  readonly log: Logger;
  readonly checks: CheckResult[];
  readonly engine?: Engine;
}

/** Fills a draft: declarations, Bronze, the SQL tables, the written ones, and the SQL tables that read those. */
export async function revise(
  reviser: Reviser,
  draft: Draft,
  ledger: readonly LedgerEntry[],
  request: Request,
): Promise<Revised> {
  const { pipeline, variables, checks, log, engine } = reviser;
  const { parcels = [], forced = new Set<string>() } = request;
  const shapes = new Map(allTablesOf(pipeline).map((table) => [table.name, table]));
  const units = [...new Set(pipeline.tables.flatMap((table) => table.rebuildBy ?? []))];
  const opening: BuildContext = { draft, log, ledger, shapes, variables, units, checks, engine };
  await applyDeclarations(opening, pipeline);

  const policy = { acceptShrunk: false, reinstate: false, ...request.policy };
  const landing = await landParcels(draft, bronzeTablesOf(pipeline), parcels, ledger, policy);
  const context = { ...opening, ledger: landing.ledger };
  const changes = await bronzeChanges(context, landing);
  const outcomes = await buildTables(context, pipeline, changes, forced);

  const changed = new Set([...changes.keys(), ...outcomes.filter(({ change }) => change).map(({ table }) => table)]);
  const written = new Map<string, Change>();
  const workspace: Workspace = {
    db: draft.db,
    log,
    release: (draft.base.release?.release ?? 0) + 1,
    changed,
    rowCount: (table) => draft.rowCount(table),
    select: selectCurrent(draft, landing.ledger),
    async write(table, rows) {
      const sql = typeof rows === "string" ? rows : await selectObjects(draft.staging, table.columns, rows);
      const outcome = await buildTable(context, table, sql, "all");
      outcomes.push(outcome);
      if (!outcome.change) return;
      written.set(table.name, "all");
      changed.add(table.name);
    },
  };
  await request.write?.(workspace);
  if (changed.size > 0) await pipeline.beforePublish?.(workspace);
  if (written.size > 0) outcomes.push(...(await buildTables(context, pipeline, written, new Set())));
  return { landing, outcomes };
}

async function bronzeChanges({ draft, units }: BuildContext, { switched }: Landing): Promise<Map<string, Change>> {
  const changes = new Map<string, Change>();
  if (draft.revisions.get(ledgerTable.name)?.state.files.some((file) => file.stagedAt))
    changes.set(ledgerTable.name, "all");
  const filled = switched.filter((load) => load.row_count > 0);
  for (const table of new Set(filled.map((load) => load.table_name))) {
    const columns = Object.keys((await draft.state(table))?.columns ?? {}).filter((name) => units.includes(name));
    const ids = filled.filter((load) => load.table_name === table).map((load) => load.load_id);
    const affected = `select distinct ${nameList(columns)} from (${await draft.select(table)}) where ${isOneOf("load_id", ids)}`;
    changes.set(table, columns.length > 0 ? await draft.db.rows<Record<string, Scalar>>(affected) : "all");
  }
  return changes;
}
