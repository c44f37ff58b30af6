import type { Source } from "../bronze/source.js";
import { MODEL_TABLES } from "../gold/models/index.js";
import { defineChart } from "../report/define-chart.js";
import { UsageError } from "../schemas/errors.js";
import { validateGraph } from "./graph.js";
import type { Pipeline } from "./pipeline.js";

export interface PipelineDeclaration extends Partial<Pick<Pipeline, "tables" | "models" | "charts">> {
  /** A lake belongs to the pipeline of one name. An extension keeps its base's, so it works on the base's lakes. */
  readonly name?: string;
  /** A pipeline to add to, such as `formula1`. */
  readonly extends?: Pipeline;
  readonly sources?: readonly Source[];
}

/** Declares a pipeline, and checks that its tables fit together. */
export function definePipeline(declaration: PipelineDeclaration): Pipeline {
  const { extends: base, sources = [], tables = [], models = [], charts = [] } = declaration;
  const name = base?.name ?? declaration.name;
  if (!name) throw new UsageError("The pipeline needs a name, or `extends: formula1`.");
  const stray = tables.find((table) => typeof table?.sql !== "string" || !table.checks);
  if (stray || tables.includes(undefined as never)) {
    throw new UsageError(
      `The pipeline lists ${stray?.name ?? "something"} under tables, which did not come from defineTable or defineCleanFileTable.`,
    );
  }
  const pipeline = {
    ...base,
    name,
    sources: [...(base?.sources ?? []), ...sources],
    tables: [...(base?.tables ?? []), ...tables],
    writtenTables: base?.writtenTables ?? MODEL_TABLES,
    models: [...(base?.models ?? []), ...models],
    charts: [...(base?.charts ?? []), ...charts.map(defineChart)],
  };
  validateGraph(pipeline);
  return pipeline;
}
