import type { LedgerEntry } from "../../bronze/landing/ledger.js";
import { ledgerTable } from "../../bronze/landing/ledger.js";
import type { Intake } from "../../bronze/source.js";
import { isOneOf } from "../../common/sql-text.js";
import { counted } from "../../common/wording.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { DataFile } from "../../lake/delta/table-state.js";
import { findDamagedFiles } from "../../lake/read/damaged-files.js";
import { readHistory, tablesOf } from "../../lake/read/releases.js";
import { describeStagedFile, writeParquet } from "../../lake/store/staging.js";
import { readTableHistory } from "../../lake/upkeep/table-history.js";

/** What salvaging needs of a run. */
export type Salvager = Pick<Intake, "log" | "loads">;

/**
 * Takes back the Bronze loads that were given up and that a whole file now holds. With `dropDamaged` it first gives
 * up those in damaged files. Returns the ledger as it then is: the same list, if nothing changed.
 */
export async function salvageBronze(run: Salvager, draft: Draft, dropDamaged = false): Promise<readonly LedgerEntry[]> {
  let ledger = run.loads();
  for (const table of tablesOf(draft.base.release)) {
    if (!table.startsWith("bronze.") || table === ledgerTable.name) continue;
    const lost = dropDamaged ? await giveUp(draft, table, ledger) : [];
    if (lost.length > 0) ledger = ledger.filter((load) => !lost.includes(load));
    const found = await takeBack(draft, table);
    for (const load of found) {
      const isReplaced = ledger.some(
        ({ table_name, slice, status }) => table_name === table && slice === load.slice && status === "current",
      );
      ledger = [...ledger, isReplaced && load.status === "current" ? { ...load, status: "superseded" } : load];
    }
    if (found.length > 0)
      run.log.info(`${table}: took back ${counted(found.length, "load")} from files that are whole.`);
    const gone = lost.filter((load) => !found.includes(load));
    if (gone.length === 0) continue;
    run.log.warn(
      `${table}: gave up ${counted(gone.length, "load")} in damaged files. Backfill or import them again, or restore the files and run \`f1lake rebuild\`.`,
    );
  }
  return ledger;
}

async function loadsIn(draft: Draft, table: string, files: readonly DataFile[]): Promise<Set<string>> {
  const sql = `select distinct load_id from (${await draft.select(table, files)})`;
  return new Set((await draft.db.rows<{ load_id: string }>(sql)).map(({ load_id }) => load_id));
}

/** The files stay where they are. */
async function giveUp(draft: Draft, table: string, ledger: readonly LedgerEntry[]): Promise<LedgerEntry[]> {
  const state = await draft.state(table);
  const damaged = await findDamagedFiles(draft.base, table, state?.files ?? []);
  if (!state || damaged.size === 0) return [];
  const files = state.files.filter((file) => !damaged.has(file));
  const intact = await loadsIn(draft, table, files);
  const lost = ledger.filter((load) => load.table_name === table && load.row_count > 0 && !intact.has(load.load_id));
  const earlier = draft.givenUp(table);
  const dropped = [...damaged.keys()].map(({ stats: _, ...file }) => file);
  draft.setGivenUp(table, { files: [...earlier.files, ...dropped], loads: [...earlier.loads, ...lost] });
  draft.mended.add(table);
  await draft.put(table, { ...state, files });
  return lost;
}

/** Looks in the files that were given up, and in those of earlier releases, which a merged file was made from. */
async function takeBack(draft: Draft, table: string): Promise<LedgerEntry[]> {
  const { base } = draft;
  const givenUp = draft.givenUp(table);
  const state = givenUp.loads.length > 0 ? await draft.state(table) : undefined;
  if (!state || !base.release) return [];
  const { releases } = await readHistory(base.layout, base.release);
  const earlier = [...(await readTableHistory(base, releases, table)).files.values()].map(({ file }) => file);
  const candidates = [...givenUp.files, ...earlier].filter(
    ({ name }) => !state.files.some((file) => file.name === name),
  );

  let wanted = givenUp.loads;
  const files = [...state.files];
  for (const file of candidates) {
    if ((await findDamagedFiles(base, table, [file])).size > 0) continue;
    const held = await loadsIn(draft, table, [file]);
    const ids = wanted.map(({ load_id }) => load_id).filter((id) => held.has(id));
    if (ids.length === 0) continue;
    const path = draft.staging.path("parquet");
    const select = `from (${await draft.select(table, [file])}) where ${isOneOf("load_id", ids)}`;
    const rows = await writeParquet(draft.db, select, path);
    const width = Object.keys(state.columns).length;
    files.push(await describeStagedFile(path, { partition: file.partition, rows, width }));
    wanted = wanted.filter(({ load_id }) => !held.has(load_id));
  }
  if (wanted === givenUp.loads) return [];
  draft.setGivenUp(table, { ...givenUp, loads: wanted });
  await draft.put(table, { ...state, files });
  return givenUp.loads.filter((load) => !wanted.includes(load)) as LedgerEntry[];
}
