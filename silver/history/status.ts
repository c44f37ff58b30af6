import { ERGAST } from "../../bronze/ergast/files.js";
import { defineCleanFileTable } from "../../schemas/files/clean-file-table.js";
import { read } from "./from-file.js";

export const status = defineCleanFileTable({
  name: "silver.status",
  description: "The ways a race can end for a car.",
  grain: "status",
  key: ["status_id"],
  source: ERGAST.status,
  columns: {
    ...read({ status_id: "statusId", status: "status" }),
  },
});
