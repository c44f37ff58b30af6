import { formatTable } from "../../common/text-table.js";
import { counted, grouped, printable } from "../../common/wording.js";
import { paragraphs, table } from "../describe.js";
import type { Chances } from "../finishing-order/forecast-race.js";
import type { StoredForecast } from "../finishing-order/outlook.js";
import type { ModelRows } from "../results/model-rows.js";
import { type Race, titleOf } from "./find-race.js";
import { LAST_TUNING_SEASON } from "./podium-model.js";
import type { RaceForecast } from "./predict-race.js";
import { STUDY, STUDY_END, STUDY_ROWS } from "./study.js";

const TOP_FEATURES = 8;

export function describePodium([podium, baseline]: readonly ModelRows[]): string {
  if (!podium || !baseline) return "";
  const rows = podium.metrics.map((row, at) => ({
    seasons: row.scope === "test" ? "all" : (row.scope ?? null),
    entrants: row.tested_rows ?? null,
    roc_auc: row.roc_auc ?? null,
    log_loss: row.log_loss ?? null,
    grid_only_roc_auc: baseline.metrics[at]?.roc_auc ?? null,
    grid_only_log_loss: baseline.metrics[at]?.log_loss ?? null,
  }));
  const spans = rows.filter((_, at) => podium.metrics[at]?.season === null);
  const strongest = podium.features
    .slice(0, TOP_FEATURES)
    .map(({ feature = null, importance = null }) => ({ feature, importance }));
  return paragraphs(
    `podium: learned from ${counted(podium.model.training_rows, "entrant")}.`,
    rows.length === 0
      ? "There is no backtest, so the model is untested: that needs results from at least two seasons."
      : `Backtest, each season by a model that saw only earlier ones. Settings were chosen on real seasons up to ${LAST_TUNING_SEASON}.\n${table(spans)}`,
    table(strongest),
    "Each season is in gold.model_metrics, and each entrant in gold.podium_backtest.\n" +
      "The model of the finishing order is in gold.driver_ratings, gold.race_forecasts and gold.title_odds. Next: f1lake predict",
  );
}

export function describeStudy(results: readonly ModelRows[]): string {
  const named = (name: string): ModelRows | undefined => results.find((each) => each.name === name);
  const rows = STUDY.flatMap(({ algorithm, published, withLaps, withoutLaps }) => {
    const ours = [
      [named(withLaps.name), "here"],
      [named(withoutLaps.name), "here, without laps"],
    ] as const;
    return [
      {
        model: algorithm,
        run: "published",
        accuracy: published.accuracy,
        roc_auc: published.roc_auc,
        search_s: 60 * published.minutes,
        chosen: "",
      },
      ...ours.flatMap(([result, run]) => {
        if (!result) return [];
        const [{ accuracy = null, roc_auc = null } = {}] = result.metrics;
        return [
          {
            model: "",
            run,
            accuracy,
            roc_auc,
            search_s: result.model.training_s,
            chosen: result.search[0]?.settings ?? null,
          },
        ];
      }),
    ];
  });
  const size = (results[0]?.model.training_rows ?? 0) + Number(results[0]?.metrics[0]?.tested_rows);
  const isOtherData = Math.abs(size - STUDY_ROWS) > STUDY_ROWS / 100;
  return paragraphs(
    `Fabio Campus's "Formula 1 Podium Classifier": a random 70/30 split and a 5-fold grid search on accuracy.\n` +
      `This lake has ${counted(size, "row")} through ${STUDY_END}; the study had ${grouped(STUDY_ROWS)}` +
      `${isOtherData ? ", so the figures do not compare" : ""}. Its times are from Spark, on another machine.`,
    table(rows, 3),
    "`laps` is laps completed, which gives the result away. For a model that can predict, run `f1lake train`.",
  );
}

export function describeRace(
  { race, source, forecasts }: RaceForecast,
  chances: ReadonlyMap<unknown, Chances>,
): string {
  const rows = forecasts.map((each) => {
    const own = chances.get(each.driver_ref);
    return {
      driver: each.full_name,
      team: each.constructor_name,
      grid: each.grid_position,
      podium_pct: percent(each.probability),
      from_grid_alone_pct: percent(each.baseline_probability),
      ...(own && { win_pct: percent(own.win_probability), expected_points: Number(own.expected_points.toFixed(1)) }),
      ...(race.has_result && { result: each.top_3 ? "podium" : "" }),
    };
  });
  return [printable(titleOf(race)), source, "", formatTable(rows)].join("\n");
}

export function describeBeforeQualifying(race: Race, forecasts: readonly StoredForecast[]): string {
  const rows = forecasts.map((each) => ({
    driver: each.driver_name,
    team: each.constructor_name,
    win_pct: percent(each.win_probability),
    podium_pct: percent(each.podium_probability),
    expected_points: Number(each.expected_points.toFixed(1)),
  }));
  const source = race.has_grid
    ? "From what was known before qualifying."
    : "Before qualifying. The entrants are the last race's until this weekend's are known.";
  return [printable(titleOf(race)), source, "", formatTable(rows)].join("\n");
}

function percent(probability: number): number {
  return Number((100 * probability).toFixed(1));
}
