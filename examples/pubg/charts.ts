import { defineChart } from "f1lake";

const heatMaps = ["Erangel", "Miramar"].map((map) =>
  defineChart({
    title: `Where players die on ${map}`,
    description: "North is up.",
    sql: `select cell_x / 100000 as east_km, (792000 - cell_y) / 100000 as north_km, deaths
      from gold.death_heat_map where map = '${map.toUpperCase()}'`,
    kind: "heatmap",
    x: "east_km",
    y: "north_km",
    colour: "deaths",
    logScale: true,
    labels: { east_km: "East (km)", north_km: "North (km)" },
  }),
);

export const charts = [
  defineChart({
    title: "Time of death",
    sql: "select * from gold.time_statistics order by deaths desc, map",
    kind: "table",
  }),
  defineChart({
    title: "Top causes of death",
    sql: "select killed_by, deaths from gold.top_causes order by cause_rank, killed_by limit 15",
    kind: "bar",
    x: "deaths",
    y: "killed_by",
  }),
  defineChart({
    title: "Kills by the killer's placement",
    sql: "select * from gold.kills_by_placement order by killer_placement",
    kind: "line",
    x: "killer_placement",
    y: "kills",
  }),
  defineChart({
    title: "Deaths by phase",
    sql: "select game_phase, sum(deaths) as deaths from gold.deaths_by_minute group by all order by min(minute), max(minute)",
    kind: "bar",
    x: "game_phase",
    y: "deaths",
  }),
  defineChart({
    title: "Deaths by minute",
    sql: "select * from gold.deaths_by_minute order by minute, game_phase",
    kind: "bar",
    x: "minute",
    y: "deaths",
    colour: "game_phase",
  }),
  ...heatMaps,
];
