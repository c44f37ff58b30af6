import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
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
