import { column } from "../../schemas/declare/column.js";
import { cell } from "../../schemas/declare/files/cell.js";
import { defineCleanFileTable } from "../../schemas/declare/files/clean-file-table.js";
import { ERGAST } from "../../schemas/ergast/files.js";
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
      from: `replace(${cell.text("country")}, 'United States', 'USA')`,
    },
    latitude_deg: { ...column.double("Latitude."), field: "lat" },
    longitude_deg: { ...column.double("Longitude."), field: "lng" },
    altitude_m: { ...column.double("Height above sea level."), field: "alt" },
    ...read({ url: "url" }),
  },
});
