import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself, keepsMilliseconds, referring } from "./file-checks.js";
import { read, readRequired } from "./from-file.js";

export const qualifying = defineCleanFileTable({
  name: "silver.qualifying",
  description: "Qualifying results: from 1994, and for every race from 2003.",
  grain: "qualifying result",
  key: ["qualify_id"],
  source: ERGAST.qualifying,
  columns: {
    qualify_id: { ...column.integer("The history's id of the qualifying result."), field: "qualifyId" },
    ...readRequired({ race_id: "raceId", driver_id: "driverId" }),
    ...read({ constructor_id: "constructorId", driver_number: "number", qualifying_position: "position" }),
    ...read({ q1_ms: "q1", q2_ms: "q2", q3_ms: "q3" }),
  },
  ...referring(
    "qualifying results",
    ["race_id", "driver_id", "constructor_id"],
    keepsMilliseconds("q1_ms", "qualifying times"),
    agreesWithItself("qualifying results", "qualify_id"),
  ),
});
