import { UsageError } from "../../common/errors.js";
import { quarantineTable } from "../build/quarantine.js";
import { allTablesOf, type Pipeline } from "./pipeline.js";

/** The tables that a table is made from. The quarantine is made from every table that screens rows. */
export function inputsOf(pipeline: Pipeline, name: string): readonly string[] {
  if (name === quarantineTable.name) return pipeline.tables.filter(({ screen }) => screen).map((table) => table.name);
  return pipeline.tables.find((table) => table.name === name)?.inputs ?? [];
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
