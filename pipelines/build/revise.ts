import { type Landing, type LandingPolicy, landParcels } from "../../bronze/landing/land.js";
import type { LedgerEntry } from "../../bronze/landing/ledger.js";
import type { Parcel } from "../../bronze/landing/parcel.js";
import type { Draft } from "../../lake/commit/draft.js";
import { allTablesOf, bronzeTablesOf, type Pipeline, type Workspace } from "../define/pipeline.js";
import { buildTables } from "./build.js";
import type { TableOutcome } from "./build-table.js";
import type { BuildContext } from "./context.js";
import { applyDeclarations, markSetAside } from "./declarations.js";
import { landedChanges } from "./landed-changes.js";
import type { Change } from "./plan.js";
import { writeTables } from "./written-tables.js";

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

export interface Reviser extends Pick<BuildContext, "variables" | "log" | "checks" | "engine"> {
  readonly pipeline: Pipeline;
}

/**
 * Fills the draft of one release: land, plan, build. Each table is audited as it is built, so that none is made from
 * rows that failed a check. The caller commits the draft, unless this throws.
 */
export async function revise(
  { pipeline, ...reviser }: Reviser,
  draft: Draft,
  ledger: readonly LedgerEntry[],
  { parcels = [], policy, forced = new Set(), write }: Request,
): Promise<Revised> {
  const shapes = new Map(allTablesOf(pipeline).map((table) => [table.name, table]));
  const units = [...new Set(pipeline.tables.flatMap((table) => table.rebuildBy ?? []))];
  const opening: BuildContext = { ...reviser, draft, ledger, shapes, units };
  return draft.db.threads.asTheyAre(async () => {
    await applyDeclarations(opening, pipeline);

    const landing = await land(opening, pipeline, parcels, policy);
    const context = { ...opening, ledger: landing.ledger };
    const landed = await landedChanges(context, landing);
    const built = await buildTables(context, pipeline, landed, forced);

    const written = await writeTables(context, pipeline, [...landed.keys(), ...changesOf(built).keys()], write);
    const rewritten = changesOf(written);
    const following = rewritten.size > 0 ? await buildTables(context, pipeline, rewritten, new Set()) : [];
    await markSetAside(context, pipeline);
    return { landing, outcomes: [...built, ...written, ...following] };
  });
}

function land(
  { draft, ledger }: BuildContext,
  pipeline: Pipeline,
  parcels: readonly Parcel[],
  policy: Request["policy"],
): Promise<Landing> {
  const work = (): Promise<Landing> =>
    landParcels(draft, bronzeTablesOf(pipeline), parcels, ledger, { acceptShrunk: false, reinstate: false, ...policy });
  const sizes = parcels.map(({ loads }) => loads.reduce((sum, load) => sum + load.rowCount, 0));
  return parcels.length === 0 ? work() : draft.db.threads.for(Math.max(...sizes), work);
}

/** Whole tables: what follows from these is rebuilt whole. */
function changesOf(outcomes: readonly TableOutcome[]): Map<string, Change> {
  return new Map(outcomes.filter(({ change }) => change).map(({ table }) => [table, "all"]));
}
