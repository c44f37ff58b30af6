import { isOneOf, quoteName, readParquet } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { digestOf, PLACE, withPlaces } from "../../lake/commit/stage-rows.js";
import { partitionTag } from "../../lake/delta/table-state.js";
import { LINEAGE_COLUMNS } from "../../schemas/declare/bronze-table.js";
import type { LedgerEntry } from "./ledger.js";
import type { Load, Parcel } from "./parcel.js";

/** A revision may correct rows away, but one that loses more than this share is more likely a fault at the source. */
const TOLERATED_LOSS = 0.25;

/** How a load relates to the versions of its slice that the lake already holds. */
export interface Comparison {
  readonly load: Load;
  readonly versions: readonly LedgerEntry[];
  /** The stored version with the same rows. */
  readonly twin?: LedgerEntry;
  /** What it has lost of the current version, when that is much. */
  readonly loss?: string;
}

interface Measure {
  readonly load_id: string;
  readonly digest: string;
  readonly filled: readonly number[];
}

export async function compareLoads(
  draft: Draft,
  parcel: Parcel,
  ledger: readonly LedgerEntry[],
): Promise<Comparison[]> {
  const bySlice = new Map<string, LedgerEntry[]>(parcel.loads.map(({ slice }) => [slice, []]));
  for (const entry of ledger) if (entry.table_name === parcel.table) bySlice.get(entry.slice)?.push(entry);
  const revised = parcel.loads.filter(
    (load) => load.rowCount > 0 && bySlice.get(load.slice)?.some((v) => v.row_count > 0),
  );
  const ids = revised.flatMap((load) => [load.loadId, ...(bySlice.get(load.slice) ?? []).map((v) => v.load_id)]);
  const measures = await measure(draft, parcel, revised, ids);

  return parcel.loads.map((load) => {
    const versions = bySlice.get(load.slice) ?? [];
    const arrived = measures.get(load.loadId);
    const twins = versions.filter(
      (v) => v.row_count === load.rowCount && measures.get(v.load_id)?.digest === arrived?.digest,
    );
    const current = versions.find(({ status }) => status === "current");
    const before = measures.get(current?.load_id ?? "");
    const losses = [
      describeLoss("rows", current?.row_count, load.rowCount),
      ...(parcel.vitalColumns ?? []).map((name, at) =>
        describeLoss(`values of ${name}`, before?.filled[at], arrived?.filled[at]),
      ),
    ];
    return { load, versions, twin: twins.find((v) => v === current) ?? twins[0], loss: losses.find(Boolean) };
  });
}

function describeLoss(what: string, before = 0, after = before): string | undefined {
  const much = before - after > Math.max(before * TOLERATED_LOSS, after === 0 ? 0 : 1);
  return much ? `${after} ${what} where the lake has ${before}` : undefined;
}

async function measure(
  draft: Draft,
  parcel: Parcel,
  revised: readonly Load[],
  ids: readonly string[],
): Promise<Map<string, Measure>> {
  const state = await draft.state(parcel.table);
  if (revised.length === 0 || !parcel.file || !state) return new Map();
  const partitions = new Set(revised.map((load) => partitionTag(load.partition)));
  const stored = await draft.select(
    parcel.table,
    state.files.filter((file) => partitions.has(file.partition)),
  );
  const content = Object.keys(state.columns).filter((name) => !Object.hasOwn(LINEAGE_COLUMNS, name));
  const filled = (parcel.vitalColumns ?? []).map((name) => `count(${quoteName(name)})`);
  const loads = `from (${stored} union all by name from ${readParquet([parcel.file])}) where ${isOneOf("load_id", ids)}`;
  const placed = `select * replace (${PLACE} - min(${PLACE}) over (partition by load_id) as ${PLACE}) from (${withPlaces(loads)})`;
  const rows = await draft.db.rows<Measure>(
    `select load_id, ${digestOf(content, parcel.isOrdered)} as digest, [${filled.join(", ")}] as filled
    from (${parcel.isOrdered ? placed : loads}) group by load_id`,
  );
  return new Map(rows.map((row) => [row.load_id, row]));
}
