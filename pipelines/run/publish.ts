import { type Landing, type LandingPolicy, landParcels } from "../../bronze/landing/land.js";
import type { LedgerEntry } from "../../bronze/landing/ledger.js";
import type { Parcel } from "../../bronze/landing/parcel.js";
import type { Draft } from "../../lake/commit/draft.js";
import type { LakeWriter } from "../../lake/commit/writer.js";
import type { Release } from "../../lake/read/releases.js";
import type { TableOutcome } from "../build/build-table.js";
import type { BuildContext } from "../build/context.js";
import { applyDeclarations } from "../build/declarations.js";
import { executePlan } from "../build/execute.js";
import { landedChanges } from "../build/landed-changes.js";
import { describePlan, type Plan, planBuild } from "../build/plan.js";
import type { Change } from "../build/scope.js";
import { writeTables } from "../build/written-tables.js";
import { bronzeTablesOf, type Workspace } from "../define/pipeline.js";

/** What one release should bring. With nothing set, it only catches up with changed declarations. */
export interface Request {
  /** What a source has fetched. */
  readonly parcels?: readonly Parcel[];
  readonly policy?: Partial<LandingPolicy>;
  /** Edits the draft first. Gives the ledger as it then is, and the tables to build whole. */
  readonly repair?: (draft: Draft) => Promise<{ ledger: readonly LedgerEntry[]; forced: readonly string[] }>;
  /** Writes tables once the SQL ones are up to date. */
  readonly write?: (workspace: Workspace) => Promise<void>;
}

export interface Published {
  /** Absent when nothing changed. */
  readonly release?: Release;
  readonly landing: Landing;
  readonly outcomes: readonly TableOutcome[];
}

/** Takes what was fetched to one release: land, plan, build (make, audit and store each table), commit. */
export async function publishDraft(writer: LakeWriter, opening: BuildContext, request: Request): Promise<Published> {
  const { ledger, forced = [] } = (await request.repair?.(opening.draft)) ?? { ledger: opening.ledger };
  const outdated = await applyDeclarations({ ...opening, ledger });

  const landing = await land({ ...opening, ledger }, request);
  const context = { ...opening, ledger: landing.ledger };
  const landed = await landedChanges(context, landing);
  const plan = planFor(context, landed, [...outdated, ...forced]);
  const built = await executePlan(context, plan, landed);

  // Models are trained on what was built, and users' tables may read their results.
  const written = await writeTables(context, [...landed.keys(), ...changesOf(built).keys()], request.write);
  const following = await executePlan(context, planFor(context, changesOf(written), []), changesOf(written));

  const release = await writer.commit(context.draft);
  return { release, landing, outcomes: [...built, ...written, ...following] };
}

function land({ draft, pipeline, ledger }: BuildContext, { parcels = [], policy }: Request): Promise<Landing> {
  const work = (): Promise<Landing> =>
    landParcels(draft, bronzeTablesOf(pipeline), parcels, ledger, { acceptShrunk: false, reinstate: false, ...policy });
  const sizes = parcels.map(({ loads }) => loads.reduce((sum, load) => sum + load.rowCount, 0));
  return parcels.length === 0 ? work() : draft.db.threads.for(Math.max(...sizes), work);
}

export function planFor(
  context: BuildContext,
  changes: ReadonlyMap<string, Change>,
  outdated: readonly string[],
): Plan {
  const { draft, pipeline, tables, spark, log } = context;
  const countsOf = (name: string) => [name, { before: draft.base.rowCount(name), now: draft.rowCount(name) }] as const;
  const plan = planBuild(pipeline, {
    changed: new Set(changes.keys()),
    outdated: new Set(outdated),
    rowCounts: new Map([...tables.keys()].map(countsOf)),
    hasSpark: spark !== undefined,
  });
  for (const line of describePlan(plan)) log.debug({ step: "plan" }, line);
  return plan;
}

/** Whole tables: what follows from these is built whole. */
function changesOf(outcomes: readonly TableOutcome[]): Map<string, Change> {
  return new Map(outcomes.filter(({ change }) => change).map(({ table }) => [table, "all"]));
}
