import { readFileSync } from "node:fs";

/**
 * One query from a folder with a file of SQL for each step. A step reads the earlier ones by name, and is worked out
 * once however many read it. The last step gives the rows. Unlike macros, steps also run on Spark.
 */
export function chainSteps(folder: URL, names: readonly string[]): string {
  const queries = names.map((name) => `(\n${readFileSync(new URL(`${name}.sql`, folder), "utf8")})`);
  const earlier = names.slice(0, -1).map((name, at) => `${name} as materialized ${queries[at]}`);
  return `with ${earlier.join(",\n")}\nselect * from ${queries.at(-1)} as last_step`;
}
