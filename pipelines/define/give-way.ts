import { bareName } from "../../common/table-names.js";
import type { Tables } from "../../ml/results/tables.js";
import type { TableName, TableShape } from "../../schemas/declare/table.js";
import type { Pipeline } from "./pipeline.js";

/**
 * Frees these names for a user's tables, so that no new built-in table breaks them. The built-in one becomes
 * `builtin_NAME`, and the SQL of other built-in tables still finds it by the name that it was declared with.
 */
export function givingWay(pipeline: Pipeline, usersNames: readonly string[]): Pipeline {
  const bareNames = new Set(usersNames.map(bareName));
  // A bare name finds Bronze last, so a Bronze table only has to move for one of the same full name.
  const isWanted = (name: string): boolean =>
    name.startsWith("bronze.") ? usersNames.includes(name) : bareNames.has(bareName(name));
  const { yieldingNames = [] } = pipeline;
  const moved = new Set(yieldingNames.filter(isWanted));
  if (moved.size === 0) return pipeline;

  const rename = (name: TableName): TableName =>
    moved.has(name) ? (name.replace(".", ".builtin_") as TableName) : name;
  const move = <T extends TableShape>(table: T): T =>
    moved.has(table.name) ? { ...table, name: rename(table.name), declaredName: table.name } : table;
  return {
    ...pipeline,
    yieldingNames: yieldingNames.filter((name) => !moved.has(name)),
    guide: pipeline.guide?.map((signpost) => ({
      ...signpost,
      table: rename(signpost.table),
      twins: signpost.twins?.map(rename),
    })),
    // A source delivers by name, and must not write into the user's table.
    sources: pipeline.sources.map((source) =>
      source.tables.some(({ name }) => moved.has(name))
        ? { name: source.name, tables: source.tables.map(move) }
        : source,
    ),
    tables: pipeline.tables.map((table) =>
      table.kind === "user"
        ? table
        : { ...move(table), inputs: table.inputs.map(rename), emptyWithout: table.emptyWithout?.map(rename) },
    ),
    writtenTables: pipeline.writtenTables?.map(move),
  };
}

/** The written table that was declared with this name, if it has given way. */
export function movedTable({ writtenTables }: Pipeline, name: TableName): TableShape | undefined {
  return writtenTables?.find(({ declaredName }) => declaredName === name);
}

/** For built-in code, which knows a written table by the name that it was declared with. */
export function byDeclaredNames<T extends Tables>(pipeline: Pipeline, tables: T): T {
  const present = (name: TableName): TableName => movedTable(pipeline, name)?.name ?? name;
  return {
    ...tables,
    rowCount: (name: TableName) => tables.rowCount(present(name)),
    select: (name: TableName) => tables.select(present(name)),
  };
}

/** A sentence for each built-in table that has given way. */
export function describeMoves(tables: readonly TableShape[]): string[] {
  return tables.flatMap(({ name, kind, declaredName }) => {
    if (!declaredName) return [];
    const effect =
      kind === "bronze"
        ? `the source that fills the built-in ${declaredName} is turned off`
        : `the built-in ${declaredName} is ${name} in this lake`;
    return `You have a table named ${bareName(declaredName)}, so ${effect}.`;
  });
}
