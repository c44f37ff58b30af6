import { column, defineTable } from "f1lake";

export const timeStatistics = defineTable({
  name: "gold.time_statistics",
  description: "When players die, on each map and overall.",
  grain: "map, and one for all maps",
  key: ["map"],
  inputs: ["silver.deaths"],
  sql: new URL("time_statistics.sql", import.meta.url),
  columns: {
    map: column.text("The map, or ALL."),
    deaths: column.bigint("Number of deaths."),
    min_time_s: column.integer("The earliest death."),
    p25_time_s: column.double("The lower quartile."),
    median_time_s: column.double("The median."),
    p75_time_s: column.double("The upper quartile."),
    max_time_s: column.integer("The latest death."),
    avg_time_s: column.double("The mean."),
    stddev_time_s: column.double("The sample standard deviation."),
  },
});
