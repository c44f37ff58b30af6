import { stageLedger } from "../../bronze/landing/ledger.js";
import { UsageError } from "../../common/errors.js";
import type { LakeWriter } from "../../lake/commit/writer.js";
import { withAddresses } from "../../lake/store/addresses.js";
import { DamageError } from "../../lake/store/damage.js";
import { repairStorage } from "../../lake/upkeep/repair.js";
import { findTable } from "../define/find-table.js";
import { gatheredFrom } from "../define/graph.js";
import { allTablesOf, GATHERED_TABLES, type Pipeline } from "../define/pipeline.js";
import type { Request } from "../run/publish.js";
import { type Salvager, salvageBronze } from "./salvage.js";

/** What rebuilding needs of a run. */
interface Rebuilder extends Salvager {
  readonly pipeline: Pipeline;
  readonly writer: LakeWriter;
  publish(request: Request): Promise<void>;
}

export interface RebuildOptions {
  /** Give up the rows in damaged files that cannot be rebuilt, so that they can be fetched or trained again. */
  readonly dropDamaged?: boolean;
}

/** Builds the named tables, or all, from Bronze, and any that is damaged. Their dependents follow if the rows come out different. */
export async function rebuild(
  run: Rebuilder,
  names: readonly string[],
  { dropDamaged }: RebuildOptions = {},
): Promise<void> {
  const { pipeline } = run;
  const buildable = buildableOf(pipeline);
  const asked = names.map((name) => findTable(allTablesOf(pipeline), name).name);
  const unbuildable = asked.find((name) => !buildable.includes(name));
  if (unbuildable) {
    throw new UsageError(
      `${unbuildable} is not built by SQL. Fill it with \`f1lake ${unbuildable.startsWith("bronze.") ? "backfill` or `f1lake import" : "train"}\`.`,
    );
  }
  await repairAndBuild(run, asked.length > 0 ? asked : buildable, dropDamaged);
}

/** Builds damaged Silver and Gold again, if that is what `error` is about. Returns whether to try again. */
export async function mendAfter(run: Rebuilder, error: unknown): Promise<boolean> {
  if (!(error instanceof DamageError)) return false;
  const { layout } = run.writer;
  const table = layout.nameOf(error.path).split("/", 2).join(".");
  if (!buildableOf(run.pipeline).includes(table)) return false;
  run.log.warn(`${withAddresses(error.path)} ${error.problem}, so ${table} is built again.`);
  await repairAndBuild(run, []);
  return true;
}

function buildableOf(pipeline: Pipeline): string[] {
  return [...pipeline.tables, ...GATHERED_TABLES].map(({ name }) => name);
}

async function repairAndBuild(run: Rebuilder, tables: readonly string[], dropDamaged = false): Promise<void> {
  const { pipeline } = run;
  const buildable = buildableOf(pipeline);
  const written: string[] = dropDamaged ? (pipeline.writtenTables ?? []).map(({ name }) => name) : [];
  const repair: Request["repair"] = async (draft) => {
    const emptied = await repairStorage(draft, (name) => [...buildable, ...written].includes(name), run.log);
    const ledger = await salvageBronze(run, draft, dropDamaged);
    if (ledger !== run.loads()) await stageLedger(draft, ledger);
    // A table that now comes out empty shows no change, so what reads it would not follow by itself.
    const forced = new Set(emptied.length > 0 || ledger !== run.loads() ? buildable : tables);
    for (const gathered of GATHERED_TABLES.filter(({ name }) => forced.has(name))) {
      for (const { name } of gatheredFrom(pipeline, gathered)) forced.add(name);
    }
    return { ledger, forced: [...forced] };
  };
  await run.publish({ repair });
}
