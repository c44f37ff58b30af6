import { column, columnsOf } from "../../schemas/declare/column.js";
import { defineTable } from "../../schemas/declare/table.js";
import { LAP_KEY } from "../../silver/openf1/race-columns.js";
import { FILE_PER_SESSION, TELEMETRY_LABELS } from "./columns.js";
import { lapTraces } from "./lap_traces.js";

export const miniSectors = defineTable({
  name: "gold.mini_sectors",
  description: "Each traced lap's time through 25 equal parts of the circuit, with the fastest driver of each part.",
  grain: "session, driver, lap and mini-sector",
  key: [...LAP_KEY, "mini_sector"],
  ...FILE_PER_SESSION,
  inputs: ["gold.lap_traces"],
  emptyWithout: ["gold.lap_traces"],
  sql: new URL("mini_sectors.sql", import.meta.url),
  caveats: [
    "The times are estimates from `gold.lap_traces`, so a lead of a few hundredths means little.",
    "The fastest is among the cars whose telemetry is held. These are not the timing screens' segments.",
  ],
  columns: {
    ...TELEMETRY_LABELS,
    mini_sector: column.integer("The part of the lap, 1 to 25."),
    from_m: column.double("Distance at which it begins.", { required: true }),
    to_m: column.double("Distance at which it ends.", { required: true }),
    duration_s: column.double("Time through it. A lap's 25 add up to its lap time.", { required: true }),
    min_speed_kph: column.integer("Lowest speed in it."),
    gap_to_fastest_s: column.double("Time lost to the session's fastest pass.", { required: true }),
    is_fastest: column.boolean("This is the session's fastest pass. One row of each mini-sector has it.", {
      required: true,
    }),
    fastest_driver_number: column.integer("The car that made the fastest pass.", { required: true }),
    fastest_driver_code: column.text("Its driver's three-letter code."),
    ...columnsOf(lapTraces.columns, "is_clean_lap"),
  },
  checks: [
    {
      name: "a lap has 25 mini-sectors, none faster than the fastest",
      sql: `select ${LAP_KEY.join(", ")} from built group by all having count(*) <> 25 or min(gap_to_fastest_s) < 0`,
    },
  ],
});
