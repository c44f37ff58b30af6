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

/** For each table, the most work that must be done in sequence from it on. The length of its SQL stands for a table's. */
export function chainLengths({ tables }: Pipeline): Map<string, number> {
  const lengths = new Map<string, number>();
  const lengthFrom = ({ name, sql }: Table): number => {
    if (!lengths.has(name)) {
      const readers = tables.filter(({ inputs }) => inputs.includes(name));
      lengths.set(name, sql.length + Math.max(0, ...readers.map(lengthFrom)));
    }
    return lengths.get(name) ?? 0;
  };
  tables.forEach(lengthFrom);
  return lengths;
}

/** The pipeline without a table and those that read it, all of which keep their last rows. */
export function settingAside(pipeline: Pipeline, name: TableName): Pipeline {
  const left = withReaders(pipeline.tables, name);
  return {
    ...pipeline,
    tables: pipeline.tables.filter((table) => !left.has(table.name)),
    setAside: [...(pipeline.setAside ?? []), ...[...left].map((table) => ({ table }))],
  };
}

function withReaders(tables: readonly Table[], first: TableName): Set<TableName> {
  const names = new Set([first]);
  for (const name of names) for (const table of tables) if (table.inputs.includes(name)) names.add(table.name);
  return names;
}

/** Refuses a name used twice, an unknown input or a cycle, before anything is written. */
export function validateGraph(pipeline: Pipeline): void {
  const names = new Set<string>();
  for (const { name } of allTablesOf(pipeline)) {
    if (names.has(name)) throw new UsageError(`The pipeline has two tables named ${name}. Rename one.`);
    names.add(name);
  }
  const sound = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    if (sound.has(name)) return;
    if (path.includes(name)) {
      throw new UsageError(
        `Tables read each other in a circle: ${[...path.slice(path.indexOf(name)), name].join(" reads ")}. Remove one input.`,
      );
    }
    if (!names.has(name)) {
      throw new UsageError(
        `${path.at(-1)} reads ${name}, which the pipeline does not have. Correct its inputs, or add that table.`,
      );
    }
    for (const input of inputsOf(pipeline, name)) visit(input, [...path, name]);
    sound.add(name);
  };
  for (const name of names) visit(name, []);
}
