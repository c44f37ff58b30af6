import { column } from "../../schemas/declare/column.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
import { agreesWithItself } from "./file-checks.js";
import { read } from "./from-file.js";

export const circuits = defineCleanFileTable({
  name: "silver.circuits",
  description: "Every circuit that has held a Grand Prix or is due to.",
  grain: "circuit",
  key: ["circuit_id"],
  source: ERGAST.circuits,
  caveats: ["The source has both USA and United States. Here both are USA."],
  columns: {
    ...read({ circuit_id: "circuitId", circuit_name: "name" }),
    circuit_ref: { ...column.text("Short name that identifies the circuit."), field: "circuitRef" },
    location: column.text("Town or region of the circuit."),
    country: {
      ...column.text("Country of the circuit."),
      derived: "replace(country, 'United States', 'USA')",
    },
    latitude_deg: { ...column.double("Latitude."), field: "lat", range: [-90, 90] },
    longitude_deg: { ...column.double("Longitude."), field: "lng", range: [-180, 180] },
    altitude_m: { ...column.double("Height above sea level."), field: "alt", range: [-500, 9000] },
    ...read({ url: "url" }),
  },
  checks: [agreesWithItself("circuits", "circuit_id")],
});
