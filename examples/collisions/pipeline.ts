import { defineChart, defineModel, definePipeline } from "f1lake";
import { collisionCounts } from "./gold/collision_counts.js";
import { severityFeatures } from "./gold/severity_features.js";
import { collisions, VICTIM_COUNTS } from "./silver/collisions.js";
import { source } from "./source.js";

const models = (["tree", "logistic"] as const).flatMap((algorithm) => {
  const common = {
    table: "gold.severity_features",
    algorithm,
    selection: { minCorrelation: 0.1, maxPairCorrelation: 0.8 },
    split: { testShare: 0.25 },
  };
  return [
    defineModel({
      ...common,
      name: `${algorithm}_with_counts`,
      description: "Severity, with the victim counts among the features. They define it, so the score means little.",
    }),
    defineModel({
      ...common,
      name: `${algorithm}_without_counts`,
      description: "Severity, from the circumstances alone.",
      exclude: VICTIM_COUNTS,
    }),
  ];
});

const charts = [
  defineChart({
    title: "Collisions by year and severity",
    sql: `select year, collision_severity, sum(collisions) as collisions from gold.collision_counts
      group by all order by year, collisions desc, collision_severity`,
    kind: "line",
    x: "year",
    y: "collisions",
    colour: "collision_severity",
    logScale: true,
  }),
  defineChart({
    title: "People killed in 1,000 collisions of each type",
    sql: `select type_of_collision, round(1000 * sum(killed_victims) / sum(collisions), 1) as killed
      from gold.collision_counts group by all order by killed desc, type_of_collision`,
    kind: "bar",
    x: "killed",
    y: "type_of_collision",
  }),
];

export default definePipeline({
  name: "collisions",
  sources: [source],
  tables: [collisions, severityFeatures, collisionCounts],
  models,
  charts,
});
