import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { F1DB } from "../../schemas/f1db/files.js";
import { history } from "../../schemas/formula1/history-columns.js";
import { RANGES, readRequired } from "../history/from-file.js";
import { countryCode, defineF1dbTable, joined, MATCHING_MACROS, ourId, RACE_ID, ROUND } from "./from-file.js";

export const f1dbRaces = defineF1dbTable({
  name: "silver.f1db_races",
  description: "F1DB's calendar since 1950, with races still to come, matched to the history's races and circuits.",
  grain: "race",
  key: ["season", "round"],
  source: F1DB.races,
  inputs: [
    F1DB.circuits.name,
    F1DB.countries.name,
    F1DB.grandsPrix.name,
    "silver.f1db_sprint_results",
    "silver.races",
    "silver.circuits",
  ],
  sql: new URL("f1db_races.sql", import.meta.url),
  macros: MATCHING_MACROS,
  caveats: ["`round` is F1DB's, here and in its other tables. It differs from the history's while their calendars do."],
  columns: {
    ...ROUND,
    ...readRequired({ race_date: "date" }),
    ...joined({ ...RACE_ID, ...history("race_name"), ...ourId("circuit") }),
    ...joined({ ...history("circuit_ref", "circuit_name", "country"), country_code: countryCode("that country") }),
    layout_ref: {
      ...column.text("F1DB's id of the circuit's layout, such as silverstone-8. Null in older releases."),
      field: "circuitLayoutId",
    },
    course_length_km: { ...column.double("Length of a lap."), field: "courseLength", range: [1, 50] },
    laps: { ...column.integer("Laps that the race ran, or is to run."), range: RANGES.laps },
    has_sprint: {
      ...column.boolean("The weekend has a sprint."),
      from: `${cell.isFilled("sprintQualifyingFormat")} or ${cell.isFilled("sprintRaceDate")}`,
    },
    sprint_date: { ...column.date("Day of the sprint, where F1DB has it."), field: "sprintRaceDate" },
    f1db_grand_prix_id: { ...column.text("F1DB's id of the Grand Prix, such as great-britain."), field: "grandPrixId" },
    f1db_circuit_id: { ...column.text("F1DB's id of the circuit."), field: "circuitId" },
  },
});
