import { type Columns, column } from "../../schemas/declare/column.js";

/** What the macro `session_bests` adds to a session's results. */
export const SESSION_BESTS: Columns = {
  best_sector_1_s: column.double("The driver's best sector 1, without deleted laps, out-laps and a race's lap 1."),
  best_sector_2_s: column.double("The driver's best sector 2, without deleted laps."),
  best_sector_3_s: column.double("The driver's best sector 3, without deleted laps and in-laps."),
  sector_1_rank: column.integer("Rank by best sector 1. Equal times share a rank."),
  sector_2_rank: column.integer("Rank by best sector 2. Equal times share a rank."),
  sector_3_rank: column.integer("Rank by best sector 3. Equal times share a rank."),
  best_i1_speed_kph: column.integer("The driver's highest speed at the first intermediate point."),
  best_i2_speed_kph: column.integer("The driver's highest speed at the second intermediate point."),
  best_st_speed_kph: column.integer("The driver's highest speed at the speed trap, with or without a tow and DRS."),
  i1_speed_rank: column.integer("Rank by speed at the first intermediate point. Equal speeds share a rank."),
  i2_speed_rank: column.integer("Rank by speed at the second intermediate point. Equal speeds share a rank."),
  st_speed_rank: column.integer("Rank by speed at the speed trap. Equal speeds share a rank."),
};
