import { ergastSource } from "../../bronze/ergast/source.js";
import { F1DB_SETTINGS } from "../../bronze/f1db/settings.js";
import { f1dbSource } from "../../bronze/f1db/source.js";
import { OPENF1_SETTINGS } from "../../bronze/openf1/settings.js";
import { openF1Source } from "../../bronze/openf1/source.js";
import { doubts } from "../../gold/quality/doubts.js";
import { RANKED_DOUBTS } from "../../gold/quality/ranked-doubts.js";
import type { Pipeline } from "../define/pipeline.js";
import { GUIDE } from "./guide.js";
import { MODELLING, WRITTEN_TABLES } from "./models.js";
import { RESERVED_NAMES } from "./reserved-names.js";
import { LAP_SETTINGS } from "./settings.js";
import * as tables from "./tables.js";

const SOURCES = [openF1Source, ergastSource, f1dbSource];
const FORMULA1_TABLES = Object.values(tables);
const IS_NAME = /^(?!(table|check|model)_name$)(\w+_name|forename|surname|marque|lineage|location|country)$/;
const COLUMN_NAMES = new Set(FORMULA1_TABLES.flatMap(({ columns }) => Object.keys(columns)));

export const formula1: Pipeline = {
  name: "formula1",
  isBuiltIn: true,
  sources: SOURCES,
  tables: FORMULA1_TABLES,
  yieldingNames: [...SOURCES.flatMap((source) => source.tables), ...FORMULA1_TABLES, ...WRITTEN_TABLES]
    .map(({ name }) => name)
    .filter((name) => !RESERVED_NAMES.has(name)),
  nameColumns: [...COLUMN_NAMES].filter((name) => IS_NAME.test(name)).sort(),
  settings: [OPENF1_SETTINGS, F1DB_SETTINGS, LAP_SETTINGS],
  variables: ({ env }) => LAP_SETTINGS.read(env),
  health: async (reader) => (await import("./standings-health.js")).standingsHealth(reader),
  freshness: async (reader) => (await import("./freshness.js")).raceFreshness(reader),
  news: async (reader) => (await import("./news.js")).sessionResults(reader),
  doubts: { table: doubts.name, ranked: RANKED_DOUBTS },
  guide: GUIDE,
  briefing: async () => (await import("./briefing.js")).BRIEFING,
  pages: async () => (await import("../../report/formula1/index.js")).formula1Pages,
  chartStyle: async () => (await import("../../report/formula1/charts/style.js")).formula1Style,
  ...MODELLING,
};
