import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself } from "./file-checks.js";
import { read } from "./from-file.js";

export const constructors = defineCleanFileTable({
  name: "silver.constructors",
  description: "Every constructor, once for each name it has raced under.",
  grain: "constructor",
  key: ["constructor_id"],
  source: ERGAST.constructors,
  columns: {
    ...read({ constructor_id: "constructorId", constructor_name: "name" }),
    constructor_ref: { ...column.text("Short name that identifies the constructor."), field: "constructorRef" },
    ...read({ constructor_nationality: "nationality", url: "url" }),
  },
  checks: [agreesWithItself("teams", "constructor_id")],
});
