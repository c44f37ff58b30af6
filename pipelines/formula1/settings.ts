import { defineSettings, seconds } from "../../common/settings.js";

/** As the variables that the tables' SQL reads. */
export const LAP_SETTINGS = defineSettings({ F1LAKE_MIN_LAP_S: seconds.default(60) }, (given) => ({
  min_lap_s: given.F1LAKE_MIN_LAP_S,
}));
