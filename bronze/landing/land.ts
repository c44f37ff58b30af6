import { isOneOf } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { TableName, TableShape } from "../../schemas/declare/table.js";
import type { DeliveryOptions } from "../source.js";
import { appendLoads, type Contents } from "./append.js";
import { widenColumns } from "./columns.js";
import { type Comparison, compareLoads } from "./compare.js";
import { type Footer, readFooters } from "./footers.js";
import { type LedgerEntry, type LoadStatus, ledgerTable, stageLedger } from "./ledger.js";
import type { Load, Parcel } from "./parcel.js";

export interface LandingPolicy extends DeliveryOptions {
  readonly acceptShrunk: boolean;
  /** A version that was rolled back becomes current again when it arrives again. */
  readonly reinstate: boolean;
}

export interface Landing {
  readonly ledger: readonly LedgerEntry[];
  /** Loads that became current or stopped being so. */
  readonly switched: readonly LedgerEntry[];
  readonly stored: readonly LedgerEntry[];
  readonly held: readonly { table: TableName; load: Load; loss: string }[];
}

/** Stages the new versions among the parcels, and the ledger that says which version of each slice is current. */
export async function landParcels(
  draft: Draft,
  shapes: readonly TableShape[],
  parcels: readonly Parcel[],
  ledger: readonly LedgerEntry[],
  policy: LandingPolicy,
): Promise<Landing> {
  const footers = await readFooters(
    draft.db,
    parcels.flatMap(({ file }) => file ?? []),
  );
  const inspected: { parcel: Parcel; contents: Contents; comparisons: Comparison[] }[] = [];
  for (const parcel of parcels) {
    const contents = await admitColumns(
      draft,
      shapes,
      parcel.table,
      parcel.file ? footers.get(parcel.file) : undefined,
    );
    inspected.push({ parcel, contents, comparisons: await compareLoads(draft, parcel, ledger) });
  }
  const held = inspected.flatMap(({ parcel, comparisons }) =>
    comparisons.flatMap(({ load, loss }) =>
      loss && !policy.acceptShrunk ? [{ table: parcel.table, load, loss }] : [],
    ),
  );
  const isHeld = (load: Load): boolean =>
    held.some((each) => each.load === load || (policy.holdWholeGroup && each.load.group === load.group));

  // A session that was rolled back whole comes back whole, or its new part would stand without the rest.
  const renewed = new Set(
    inspected.flatMap(({ comparisons }) => comparisons.filter(({ twin }) => !twin).map(({ load }) => load.group)),
  );
  const staysWithdrawn = ({ load, versions, twin }: Comparison): boolean =>
    twin?.status === "withdrawn" &&
    !policy.reinstate &&
    (!renewed.has(load.group) || versions.some(({ status }) => status === "current"));

  const statuses = new Map<string, LoadStatus>();
  const stored: LedgerEntry[] = [];
  for (const { parcel, contents, comparisons } of inspected) {
    for (const { load, versions, twin } of comparisons.filter((each) => !staysWithdrawn(each))) {
      const status = twin?.status !== "current" && isHeld(load) ? "held" : "current";
      for (const version of versions) {
        const standing = version.status === "set_aside" ? "current" : version.status;
        if (standing === "held" || standing === status) statuses.set(version.load_id, "superseded");
      }
      if (twin) statuses.set(twin.load_id, status);
      else stored.push(toEntry(parcel.table, load, status));
    }
    const fresh = comparisons.filter(({ twin }) => !twin).map(({ load }) => load);
    await appendLoads(draft, parcel, contents, fresh);
  }

  const landed = [
    ...ledger.map((entry) => ({ ...entry, status: statuses.get(entry.load_id) ?? entry.status })),
    ...stored,
  ];
  const next = held.length === 0 && policy.fitKept ? await policy.fitKept(draft, ledger, landed) : landed;
  const updated = next.slice(0, ledger.length);
  const moved = updated.filter((entry, at) => entry.status !== ledger[at]?.status);
  if (moved.length + stored.length > 0 || !(await draft.state(ledgerTable.name))) await stageLedger(draft, next);
  const switched = [
    ...updated.filter((entry, at) => (entry.status === "current") !== (ledger[at]?.status === "current")),
    ...stored.filter(({ status }) => status === "current"),
  ];
  return { ledger: next, switched, stored, held };
}

/** A query for the rows of the table's loads that became current or stopped being so. */
export async function selectSwitched(draft: Draft, { switched, stored }: Landing, table: TableName): Promise<string> {
  const loads = switched.filter((load) => load.table_name === table && load.row_count > 0);
  const files = (await draft.state(table))?.files ?? [];
  const fresh = files.filter((file) => file.stagedAt);
  // Only a revision reaches into the files that were there before.
  const areAllNew = loads.every((load) => stored.includes(load));
  const ids = loads.map((load) => load.load_id);
  return `select * from (${await draft.select(table, areAllNew ? fresh : files)}) where ${isOneOf("load_id", ids)}`;
}

async function admitColumns(
  draft: Draft,
  shapes: readonly TableShape[],
  table: TableName,
  footer: Footer | undefined,
): Promise<Contents> {
  const shape = shapes.find(({ name }) => name === table);
  if (!shape) throw new Error(`A source delivered ${table}, which it does not declare`);
  if (!footer) return { rows: 0, width: 0 };
  const state = await draft.state(table);
  const columns = widenColumns(shape, state?.columns, footer.types);
  await draft.put(table, { ...shape, columns, files: state?.files ?? [] });
  return { rows: footer.rows, width: footer.types.size };
}

function toEntry(table: TableName, load: Load, status: LoadStatus): LedgerEntry {
  return {
    load_id: load.loadId,
    table_name: table,
    slice: load.slice,
    status,
    row_count: load.rowCount,
    source_url: load.sourceUrl,
    source_version: load.sourceVersion ?? null,
    ingested_at: load.ingestedAt,
  };
}
