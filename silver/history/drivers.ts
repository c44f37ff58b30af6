import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself } from "./file-checks.js";
import { RANGES, read } from "./from-file.js";

export const drivers = defineCleanFileTable({
  name: "silver.drivers",
  description: "Everyone who has entered a Grand Prix.",
  grain: "driver",
  key: ["driver_id"],
  source: ERGAST.drivers,
  caveats: [
    "Codes and permanent numbers repeat. Join OpenF1 through `silver.driver_map`.",
    "The source has both Argentine and Argentinian. Here both are Argentine.",
  ],
  columns: {
    ...read({ driver_id: "driverId" }),
    driver_ref: { ...column.text("Short name that identifies the driver."), field: "driverRef" },
    forename: column.text("Given name."),
    surname: column.text("Family name."),
    full_name: {
      ...column.text("Driver's name."),
      from: "null",
      derived: "nullif(concat_ws(' ', forename, surname), '')",
    },
    name_acronym: { ...column.text("Driver's three-letter code."), field: "code" },
    permanent_number: {
      ...column.integer("The number chosen for a career, since 2014. A champion may race with 1."),
      field: "number",
      range: RANGES.carNumber,
    },
    ...read({ birth_date: "dob" }),
    driver_nationality: {
      ...column.text("Driver's nationality, such as British."),
      field: "nationality",
      derived: "replace(driver_nationality, 'Argentinian', 'Argentine')",
    },
    ...read({ url: "url" }),
  },
  checks: [agreesWithItself("drivers", "driver_id")],
});
