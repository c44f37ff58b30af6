import type { Source } from "../../bronze/source.js";
import { UsageError } from "../../common/errors.js";
import { MODEL_TABLES } from "../../gold/models/index.js";
import { defineModel } from "../../ml/define-model.js";
import { type ChartDeclaration, defineChart } from "../../report/define-chart.js";
import { asUserTable } from "../../schemas/declare/table.js";
import { givingWay } from "./give-way.js";
import { validateGraph } from "./graph.js";
import { allTablesOf, type Pipeline, refuseBuiltInName } from "./pipeline.js";

export interface PipelineDeclaration extends Partial<Pick<Pipeline, "tables" | "models">> {
  /** A lake belongs to the pipeline of one name. An extension keeps its base's, so it works on the base's lakes. */
  readonly name?: string;
  /** A pipeline to add to, such as `formula1`. */
  readonly extends?: Pipeline;
  readonly sources?: readonly Source[];
  readonly charts?: readonly ChartDeclaration[];
}

const LISTS = ["sources", "tables", "models", "charts"] as const;
const PROPERTIES: readonly string[] = ["name", "extends", ...LISTS];

/** Declares a pipeline, and checks that its parts fit together. */
export function definePipeline(declaration: PipelineDeclaration): Pipeline {
  refuseMalformed(declaration ?? {});
  const { name = "", sources = [], tables = [], models = [], charts = [] } = declaration;
  const names = [...tables, ...sources.flatMap((source) => source.tables)].map((table) => table.name);
  const base = declaration.extends && givingWay(declaration.extends, names);
  const pipeline = {
    ...base,
    isBuiltIn: false,
    guide: guideWith(base?.guide, tables),
    name: base?.name ?? name,
    sources: [...(base?.sources ?? []), ...sources],
    tables: [...(base?.tables ?? []), ...tables.map(asUserTable)],
    writtenTables: base?.writtenTables ?? MODEL_TABLES,
    models: [...(base?.models ?? []), ...models.map(defineModel)],
    charts: [...(base?.charts ?? []), ...charts.map(defineChart)],
  };
  validateGraph(pipeline);
  for (const model of models) refuseBuiltInName(pipeline, model.name);
  const known = allTablesOf(pipeline);
  const adrift = models.find(({ table }) => !known.some((each) => each.name === table));
  if (adrift) refuse(`has no table ${adrift.table}, which the model ${adrift.name} learns from. Correct the name`);
  const twice = pipeline.sources.find((source, at, all) => all.findIndex((each) => each.name === source.name) < at);
  if (twice) refuse(`has two sources named ${twice.name}. Rename one`);
  return pipeline;
}

export function guideWith(guide: Pipeline["guide"], own: Pipeline["tables"]): Pipeline["guide"] {
  return (
    guide && [
      ...guide,
      ...own.map(({ name, description }) => ({ topic: "Your own", table: name, purpose: description })),
    ]
  );
}

export function isPipeline(value: unknown): value is Pipeline {
  const { name, sources, tables } = Object(value);
  return typeof name === "string" && Array.isArray(sources) && Array.isArray(tables);
}

/** A pipeline's module runs without being type-checked, so a mistake in it has to be caught here. */
function refuseMalformed(declaration: PipelineDeclaration): void {
  const stray = Object.keys(declaration).find((property) => !PROPERTIES.includes(property));
  if (stray) refuse(`has no property ${stray}. Choose from: ${PROPERTIES.join(", ")}`);
  if ("extends" in declaration && !isPipeline(declaration.extends)) {
    refuse('extends something that is not a pipeline. Write `extends: formula1`, imported from "f1lake"');
  }
  if (!declaration.extends && (typeof declaration.name !== "string" || declaration.name === "")) {
    refuse("needs a name, or `extends: formula1`");
  }
  const single = LISTS.find((list) => !Array.isArray(declaration[list] ?? []));
  if (single) refuse(`needs a list under ${single}. Put it in square brackets`);
  for (const source of declaration.sources ?? []) {
    if (!Array.isArray(source?.tables)) refuseEntry(source, "sources", "defineFileSource");
  }
  for (const table of declaration.tables ?? []) {
    if (typeof table?.sql !== "string" || !table.checks) {
      refuseEntry(table, "tables", "defineTable or defineCleanFileTable");
    }
  }
}

function refuseEntry(entry: { readonly name: string } | undefined, list: string, makers: string): never {
  return refuse(`lists ${entry?.name ?? "something"} under ${list}, which takes only the results of ${makers}`);
}

function refuse(problem: string): never {
  throw new UsageError(`The pipeline ${problem}.`);
}
