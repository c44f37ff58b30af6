// Imports run one way: a layer may use those after it. docs/architecture.md says what each holds.
const LAYERS = [
  "^jobs/",
  "^(index\\.ts|sample/lake\\.ts)",
  "^(pipelines|sample)/",
  "^(ml|report)/",
  "^gold/",
  "^silver/",
  "^bronze/",
  "^lake/",
  "^schemas/",
  "^common/",
];

const FORMULA_1 =
  "(^|/)(formula1|openf1|ergast|podium|finishing-order)/|^(silver|sample)/|^gold/(?!models/(?!podium_|race_forecasts|title_odds|driver_ratings))";

/** Where the engine and Formula 1 are put together. */
const ASSEMBLY =
  "^(index|jobs/(sample|init|backfill|compare|steps/(load-pipeline|scheduled-run))|report/browser/main)\\.ts$";

export default {
  forbidden: [
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    { name: "no-unresolved", severity: "error", from: {}, to: { couldNotResolve: true } },
    ...LAYERS.slice(1).map((layer, at) => ({
      name: "imports-run-one-way",
      severity: "error",
      from: { path: layer, pathNot: LAYERS.slice(0, at + 1) },
      to: { path: LAYERS.slice(0, at + 1) },
    })),
    {
      // The rest reaches a folder or a bucket through `Store` and `Committer`. Spark's workers need the bucket itself.
      name: "only-the-layout-picks-a-store",
      severity: "error",
      from: { pathNot: "^lake/(bucket/|folder/|store/layout\\.ts$)|^pipelines/spark/" },
      to: { path: "^lake/(bucket|folder)/|@aws-sdk/" },
    },
    {
      name: "the-engine-knows-no-formula-1",
      severity: "error",
      from: { pathNot: [FORMULA_1, ASSEMBLY] },
      to: { path: FORMULA_1, pathNot: "node_modules" },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    // It cannot use TypeScript 7 as its parser.
    parser: "swc",
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "types", "default"],
    },
  },
};
