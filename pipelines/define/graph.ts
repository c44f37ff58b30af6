import { UsageError } from "../../common/errors.js";
import { failedChecksTable, quarantineTable } from "../../schemas/declare/findings.js";
import type { Table, TableName, TableShape } from "../../schemas/declare/table.js";
import { allTablesOf, GATHERED_TABLES, type Pipeline } from "./pipeline.js";

/** The tables that a table is made from. */
export function inputsOf(pipeline: Pipeline, name: string): readonly string[] {
  const gathered = GATHERED_TABLES.find((table) => table.name === name);
  if (gathered) return gatheredFrom(pipeline, gathered).map((table) => table.name);
  return pipeline.tables.find((table) => table.name === name)?.inputs ?? [];
}

/** The tables whose findings fill the quarantine or the failed checks. One made from the failed checks cannot add to them. */
export function gatheredFrom({ tables }: Pipeline, gathered: TableShape): Table[] {
  if (gathered === quarantineTable) return tables.filter(({ screen }) => screen);
  const later = withReaders(tables, failedChecksTable.name);
  return tables.filter(
    ({ name, screen, checks }) => !later.has(name) && (screen || checks.some(({ severity }) => severity === "warn")),
  );
}

function withReaders(tables: readonly Table[], first: TableName): Set<TableName> {
  const names = new Set([first]);
  for (const name of names) for (const table of tables) if (table.inputs.includes(name)) names.add(table.name);
  return names;
}

/** Every table, each after its inputs. Refuses a name used twice, an unknown input or a cycle. */
export function inBuildOrder(pipeline: Pipeline): TableShape[] {
  const tables = new Map<string, TableShape>();
  for (const table of allTablesOf(pipeline)) {
    if (tables.has(table.name)) throw new UsageError(`The pipeline has two tables named ${table.name}. Rename one.`);
    tables.set(table.name, table);
  }
  const ordered = new Map<string, TableShape>();
  const visit = (name: string, path: readonly string[]): void => {
    if (ordered.has(name)) return;
    if (path.includes(name)) {
      throw new UsageError(
        `Tables read each other in a circle: ${[...path.slice(path.indexOf(name)), name].join(" reads ")}. Remove one input.`,
      );
    }
    const table = tables.get(name);
    if (!table) {
      throw new UsageError(
        `${path.at(-1)} reads ${name}, which the pipeline does not have. Correct its inputs, or add that table.`,
      );
    }
    for (const input of inputsOf(pipeline, name)) visit(input, [...path, name]);
    ordered.set(name, table);
  };
  for (const name of tables.keys()) visit(name, []);
  return [...ordered.values()];
}

export function validateGraph(pipeline: Pipeline): void {
  inBuildOrder(pipeline);
}
