import { ergastSource } from "../../bronze/ergast/source.js";
import { openF1Source } from "../../bronze/openf1/source.js";
import type { Pipeline } from "../define/pipeline.js";
import { MODELLING } from "./models.js";
import { FORMULA1_TABLES } from "./tables/index.js";

export const formula1: Pipeline = {
  name: "formula1",
  sources: [openF1Source, ergastSource],
  tables: FORMULA1_TABLES,
  variables: (settings) => ({ min_lap_s: settings.minLapS }),
  ...MODELLING,
};
