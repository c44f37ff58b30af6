import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself } from "./file-checks.js";
import { mended, read } from "./from-file.js";

export const constructors = defineCleanFileTable({
  name: "silver.constructors",
  description: "Every constructor, once for each name it has raced under.",
  grain: "constructor",
  key: ["constructor_id"],
  source: ERGAST.constructors,
  columns: {
    ...read({ constructor_id: "constructorId" }),
    // The source writes Pratt & Whitney as a web page would.
    ...mended((name) => `replace(${name}, '&amp;', '&')`, read({ constructor_name: "name" })),
    constructor_ref: { ...column.text("Short name that identifies the constructor."), field: "constructorRef" },
    ...read({ constructor_nationality: "nationality", url: "url" }),
  },
  checks: [agreesWithItself("teams", "constructor_id")],
});
