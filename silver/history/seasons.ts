import { ERGAST } from "../../bronze/ergast/files.js";
import { defineCleanFileTable } from "../../schemas/files/clean-file-table.js";
import { read } from "./from-file.js";

export const seasons = defineCleanFileTable({
  name: "silver.seasons",
  description: "Every season of the world championship.",
  grain: "season",
  key: ["season"],
  source: ERGAST.seasons,
  columns: {
    ...read({ season: "year", url: "url" }),
  },
});
