import { readFileSync } from "node:fs";

/**
 * Reads a form table's SQL, writing out `decayed(value, half-life in races)`: the mean of the values that are not
 * null, weighted by `races_ago` and `seasons_ago`. The sums are of whole numbers, so that their order cannot move a digit.
 */
export function formSql(file: URL): string {
  return readFileSync(file, "utf8").replace(/\bdecayed\((\w+), (\d+)\)/g, (_call, value, halfLife) => {
    const weight = `(1e6 * pow(0.5, races_ago / ${halfLife} + seasons_ago))::bigint`;
    return `round(sum((1e4 * ${value})::bigint * ${weight}) / nullif(sum(if(${value} is null, 0, ${weight})), 0) / 1e4, 4)`;
  });
}

export const DECAY =
  "Form is a weighted mean over the last 24 races. A race's weight halves every few races, as each column says, and again for each winter since.";
