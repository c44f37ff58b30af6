import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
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
