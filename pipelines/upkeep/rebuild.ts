import { type LedgerEntry, stageLedger } from "../../bronze/landing/ledger.js";
import { UsageError } from "../../common/errors.js";
import { counted } from "../../common/wording.js";
import type { Draft } from "../../lake/commit/draft.js";
import { findDamagedFiles } from "../../lake/upkeep/verify-files.js";
import { findTable } from "../define/find-table.js";
import { gatheredFrom } from "../define/graph.js";
import { allTablesOf, bronzeTablesOf, GATHERED_TABLES } from "../define/pipeline.js";
import type { Run } from "../run/run.js";

export interface RebuildOptions {
  /** Give up the rows in damaged files that cannot be rebuilt, so that they can be fetched or trained again. */
  readonly dropDamaged?: boolean;
}

/** Builds the named tables, or all, from Bronze. Their dependents follow if the rows come out different. */
export async function rebuild(run: Run, names: readonly string[], { dropDamaged }: RebuildOptions = {}): Promise<void> {
  const { pipeline } = run;
  const buildable = [...pipeline.tables, ...GATHERED_TABLES].map(({ name }) => name);
  const asked = names.map((name) => findTable(allTablesOf(pipeline), name).name);
  const unbuildable = asked.find((name) => !buildable.includes(name));
  if (unbuildable) {
    throw new UsageError(
      `${unbuildable} is not built by SQL. Fill it with \`f1lake ${unbuildable.startsWith("bronze.") ? "backfill` or `f1lake import" : "train"}\`.`,
    );
  }
  const forced = new Set(asked.length > 0 && !dropDamaged ? asked : buildable);
  for (const gathered of GATHERED_TABLES.filter(({ name }) => forced.has(name))) {
    for (const { name } of gatheredFrom(pipeline, gathered)) forced.add(name);
  }

  await run.publish({ forced }, async (draft) => {
    const written = dropDamaged ? (pipeline.writtenTables ?? []).map(({ name }) => name) : [];
    for (const name of [...forced, ...written]) await forgetDamage(draft, name);
    return dropDamaged ? dropDamagedBronze(run, draft) : run.loads();
  });
}

/** Empties a table that cannot be read as it is, so that building it does not depend on what is left. */
async function forgetDamage(draft: Draft, name: string): Promise<void> {
  const state = await draft.base.state(name).catch(() => void draft.restarted.add(name));
  if (state && (await findDamagedFiles(draft.base, name, state)).length > 0)
    await draft.put(name, { ...state, files: [] });
}

async function dropDamagedBronze(run: Run, draft: Draft): Promise<readonly LedgerEntry[]> {
  let ledger = run.loads();
  for (const { name } of bronzeTablesOf(run.pipeline)) {
    const state = await draft.state(name);
    const damaged = state ? (await findDamagedFiles(draft.base, name, state)).map(({ file }) => file) : [];
    if (!state || damaged.length === 0) continue;
    await draft.put(name, { ...state, files: state.files.filter((file) => !damaged.includes(file)) });
    const found = await run.db.rows<{ load_id: string }>(`select distinct load_id from (${await draft.select(name)})`);
    const intact = new Set(found.map(({ load_id }) => load_id));
    const kept = ledger.filter((load) => load.table_name !== name || load.row_count === 0 || intact.has(load.load_id));
    run.log.warn(
      `${name}: gave up ${counted(ledger.length - kept.length, "load")} in damaged files. Backfill or import them again.`,
    );
    ledger = kept;
  }
  if (ledger !== run.loads()) await stageLedger(draft, ledger);
  return ledger;
}
