import { readFileSync } from "node:fs";
import { type Columns, column } from "../../schemas/declare/column.js";

/** Reads one championship's SQL, with the steps that both share put in at the line that names them. */
export function championshipSql(file: URL): string {
  const steps = readFileSync(new URL("championship.sql", import.meta.url), "utf8");
  return readFileSync(file, "utf8").replace("-- championship.sql", () => steps);
}

export const HOW_DERIVED =
  "The source's published standings are used where it has them, since only they know every ruling. " +
  "Otherwise the standings are derived from results and sprints under `silver.scoring_rules`, with ties broken by countback.";

export const STANDING: Columns = {
  position: column.integer("Place in the championship. Null when excluded, or published as unranked."),
  points: column.double("Points that count towards the championship so far."),
  points_scored: column.double("All points scored so far, before any were dropped or deducted."),
  points_behind_leader: column.double("The leader's points minus these. Null when excluded."),
  wins: column.integer("Grands Prix won so far in the season."),
  podiums: column.integer("Grand Prix podiums so far in the season."),
  is_excluded: column.boolean("Excluded from the championship."),
  is_final_round: column.boolean("The round is the last of the season's calendar."),
  basis: column.text("published or derived."),
};
