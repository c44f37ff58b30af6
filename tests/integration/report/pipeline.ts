// A user's pipeline with a chart of each kind. CHART in the environment adds one more, as JSON.
import {
  column,
  defineChart,
  defineCleanFileTable,
  defineFileSource,
  defineFileTable,
  defineModel,
  definePipeline,
  field,
} from "f1lake";

const raw = defineFileTable({
  name: "bronze.trips",
  description: "Made-up trips.",
  file: "trips",
  fields: {
    id: field.integer("Id."),
    day: field.date("Day."),
    mode: field.text("Mode."),
    time_s: field.number("Time."),
  },
});

const trips = defineCleanFileTable({
  name: "silver.trips",
  description: "Made-up trips.",
  grain: "trip",
  key: ["id"],
  source: raw,
  columns: {
    id: column.integer("Id."),
    day: column.date("Day."),
    mode: column.text("Mode."),
    time_s: column.double("Time."),
  },
});

const byMode =
  "select mode, count(*) as trips, max(time_s) as longest_s from silver.trips group by all order by trips desc, mode";
const byDay = "select day, mode, sum(time_s) as time_s from silver.trips group by all order by all";
const grid = "select id % 10 * 100 as x, id // 10 * 100 as y, time_s from silver.trips";

export default definePipeline({
  name: "city_trips",
  sources: [defineFileSource({ name: "trips", tables: [raw] })],
  tables: [trips],
  models: [
    defineModel({ name: "mode", table: "silver.trips", label: "mode", features: ["time_s"], algorithm: "tree" }),
    defineModel({ name: "time", table: "silver.trips", label: "time_s", features: ["mode"], algorithm: "linear" }),
    defineModel({
      name: "walks",
      table: "silver.trips",
      label: "mode",
      features: ["time_s"],
      where: "id < 50 or id >= 92",
      algorithm: "tree",
    }),
  ],
  charts: [
    defineChart({ title: "Flat bars", sql: byMode, kind: "bar", x: "trips", y: "mode" }),
    defineChart({ title: "Stacked bars", sql: byDay, kind: "bar", x: "day", y: "time_s", colour: "mode" }),
    defineChart({ title: "Lines", sql: byDay, kind: "line", x: "day", y: "time_s", colour: "mode" }),
    defineChart({ title: "Dots", sql: "from silver.trips", kind: "dots", x: "id", y: "time_s", logScale: true }),
    defineChart({ title: "Map", sql: grid, kind: "heatmap", x: "x", y: "y", colour: "time_s", logScale: true }),
    defineChart({ title: "Named cells", sql: byDay, kind: "heatmap", x: "mode", y: "day", colour: "time_s" }),
    defineChart({ title: "Table", sql: byMode, kind: "table", labels: { trips: "Journeys" } }),
    defineChart({ title: "Nothing", sql: `${byMode} limit 0`, kind: "bar", x: "mode", y: "trips" }),
    ...(process.env.CHART ? [JSON.parse(process.env.CHART)] : []),
  ],
});
