import { column } from "../../schemas/declare/column.js";
import { F1DB } from "../../schemas/f1db/files.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { read } from "../history/from-file.js";
import { countryCode, defineF1dbTable, type FileColumns, joined, MATCHING_MACROS, ourId } from "./from-file.js";

function total(name: string, field: string, what: string): FileColumns {
  return { [`total_${name}`]: { ...column.integer(`F1DB's own count of the driver's ${what}.`), field } };
}

export const f1dbDrivers = defineF1dbTable({
  name: "silver.f1db_drivers",
  description: "F1DB's drivers, each matched to the history's by birth date, name and the cars that they drove.",
  grain: "driver",
  key: ["f1db_driver_id"],
  source: F1DB.drivers,
  inputs: [F1DB.countries.name, "silver.f1db_results", "silver.f1db_races", "silver.drivers", "silver.results"],
  sql: new URL("f1db_drivers.sql", import.meta.url),
  macros: MATCHING_MACROS,
  caveats: ["It has those who drove only in practice too. A matched driver's name and code are the history's."],
  columns: {
    f1db_driver_id: { ...column.text("F1DB's id of the driver, such as lewis-hamilton."), field: "id" },
    ...joined({ ...ourId("driver"), ...history("driver_ref") }),
    ...read({ full_name: "name" }),
    forename: {
      ...column.text("The given name that the driver goes by."),
      from: "null",
      derived: "nullif(trim(full_name[:-length(surname) - 1]), '')",
    },
    surname: { ...column.text("Family name."), field: "lastName", required: true },
    name_acronym: { ...column.text("Driver's three-letter code."), field: "abbreviation" },
    ...read({ birth_date: "dateOfBirth" }),
    ...joined({ ...history("driver_nationality"), country_code: countryCode("the driver's country") }),
    f1db_country_id: { ...column.text("F1DB's id of that country."), field: "nationalityCountryId" },
    ...joined({ matched_by: column.text("What agrees with the history's driver. Null when the history has none.") }),
    ...total("starts", "totalRaceStarts", "starts"),
    ...total("wins", "totalRaceWins", "wins"),
    ...total("podiums", "totalPodiums", "podiums"),
    ...total("poles", "totalPolePositions", "pole positions"),
    ...total("fastest_laps", "totalFastestLaps", "fastest laps"),
    ...total("grand_slams", "totalGrandSlams", "grand slams"),
  },
});
