import { podiumFeatures } from "../../gold/features/podium_features.js";
import type { Predictor } from "../predictor.js";
import { importanceOf } from "../results/model-rows.js";
import type { Tables } from "../results/tables.js";
import { INPUTS, LIKE_THE_GRID } from "./entrants.js";
import { TRAINING_SEASONS } from "./podium-model.js";

type Shares = Readonly<Record<string, number>>;

/** How often each feature that falls back on the grid does so in the training rows. */
export async function sharesFilledFromGrid(tables: Tables, lastSeason: number): Promise<Shares> {
  return tables.db.row<Shares>(
    `select ${LIKE_THE_GRID.map((name) => `1 - count(${name}) / count(*) as ${name}`)}
    from (${await tables.select(podiumFeatures.name)})
    where top_3 is not null and season > ${lastSeason - TRAINING_SEASONS}`,
  );
}

/**
 * The members' mean, by column of the table. A logarithm's share goes to its column, and the grid gets the credit
 * where it stood in for another: most races have no sprint, so that input is mostly the grid.
 */
export function importanceByFeature(members: readonly Predictor[], filledFromGrid: Shares): Map<string, number> {
  const totals = new Map<string, number>();
  const credit = (feature: string, share: number): void => {
    totals.set(feature, (totals.get(feature) ?? 0) + share / members.length);
  };
  for (const [name, share] of members.flatMap((member) => [...importanceOf(member)])) {
    const { feature } = INPUTS.find((input) => input.name === name)!;
    const filled = filledFromGrid[feature] ?? 0;
    credit(feature, share * (1 - filled));
    credit("grid_position", share * filled);
  }
  return totals;
}
