import { nameList, quoteName } from "../../common/sql-text.js";
import { podiumFeatures } from "../../gold/features/podium_features.js";
import { ENTRANT, ENTRANT_REFS } from "../../gold/models/podium_backtest.js";
import type { FrameColumn } from "../data/frame.js";
import { type ColumnRequest, loadColumns } from "../data/load-columns.js";
import type { Tables } from "../results/tables.js";

export interface Entrant {
  readonly race_id: number;
  readonly season: number;
  readonly round: number;
  readonly race_date: string;
  readonly race_name: string;
  readonly driver_id: number;
  readonly driver_ref: string | null;
  readonly full_name: string;
  readonly constructor_name: string;
  readonly grid_position: number;
  readonly top_3: boolean | null;
}

/** In order of date, so each race's entrants are together. `columns` has a row for each. */
export interface Field {
  readonly entrants: readonly Entrant[];
  readonly columns: readonly FrameColumn[];
}

/** A number the model learns from, and the column of the table that it comes from. */
export interface Input extends ColumnRequest {
  readonly feature: string;
}

/** Where these are missing the grid is a far better guess than the median. */
export const LIKE_THE_GRID = ["qualifying_position", "sprint_position"];

/** First to second matters more than eleventh to twelfth, which a linear model sees only in the logarithm. */
const PLACES = [
  "grid_position",
  "qualifying_position",
  "sprint_position",
  "teammate_grid_position",
  "strength_rank",
  "driver_avg_qualifying",
  "team_avg_qualifying",
  "driver_avg_finish",
  "team_avg_finish",
  "driver_standing",
  "team_standing",
];

export const INPUTS: readonly Input[] = Object.entries(podiumFeatures.columns)
  .filter(([, { role }]) => role === "feature")
  .flatMap(([feature]): Input[] => {
    const sql = LIKE_THE_GRID.includes(feature) ? `coalesce(${quoteName(feature)}, grid_position)` : quoteName(feature);
    const plain: Input = { feature, name: feature, kind: "number", sql };
    const logarithm = { ...plain, name: `ln(${feature})`, sql: `if(${sql} > 0, ln(${sql}), null)` };
    return PLACES.includes(feature) ? [plain, logarithm] : [plain];
  });

const ORDER = ["race_date", "race_id", "driver_id"];

export async function loadField(tables: Tables, condition: string): Promise<Field> {
  const query = `from (${await tables.select(podiumFeatures.name)}) where ${condition}`;
  return {
    entrants: await tables.db.rows<Entrant>(
      `select ${nameList(Object.keys({ ...ENTRANT, ...ENTRANT_REFS }))} from (${query}) order by ${nameList(ORDER)}`,
    ),
    columns: await loadColumns(tables.db, query, INPUTS, ORDER),
  };
}
