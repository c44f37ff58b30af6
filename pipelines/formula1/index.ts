import { openF1Source } from "../../bronze/openf1/source.js";
import type { Pipeline } from "../pipeline.js";
import { ENDPOINT_TABLES } from "./endpoint-tables.js";
import { HISTORY_SOURCES, HISTORY_TABLES } from "./history.js";
import { MODELLING } from "./models.js";
import { SESSION_TABLES } from "./session-tables.js";

export const formula1: Pipeline = {
  name: "formula1",
  sources: [openF1Source, ...HISTORY_SOURCES],
  tables: [...ENDPOINT_TABLES, ...SESSION_TABLES, ...HISTORY_TABLES],
  variables: (settings) => ({ min_lap_s: settings.minLapS }),
  ...MODELLING,
};
