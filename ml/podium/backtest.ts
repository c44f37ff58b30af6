import { allRows, rowsWhere } from "../data/frame.js";
import { type Metrics, measure } from "../metrics.js";
import type { Field } from "./entrants.js";
import { type Forecast, fitPodium, forecast, LAST_TUNING_SEASON, TRAINING_SEASONS } from "./podium-model.js";

export const FIRST_BACKTEST_SEASON = 2000;
/** The hybrid era up to the rules of 2026: a fixed span, so that figures compare from one year to the next. */
const REFERENCE_SPAN = [2014, 2025] as const;

export interface Scope {
  readonly name: string;
  readonly season: number | null;
  readonly forecasts: readonly Forecast[];
}

/** Scores each season that has been run with a model fitted on earlier seasons. The lake's first has none. */
export function backtest(field: Field): Forecast[] {
  const { entrants } = field;
  const run = rowsWhere(allRows(entrants.length), (row) => entrants[row]!.top_3 !== null);
  const seasons = [...new Set(Array.from(run, (row) => entrants[row]!.season))];
  return seasons.flatMap((season, at) => {
    const previous = seasons[at - 1];
    if (previous === undefined || season < FIRST_BACKTEST_SEASON) return [];
    return forecast(
      fitPodium(field, previous),
      field,
      rowsWhere(run, (row) => entrants[row]!.season === season),
    );
  });
}

export const FIRST_SEASON_NEEDED = FIRST_BACKTEST_SEASON - TRAINING_SEASONS;

/** The whole backtest, the seasons that settings were chosen on, the later ones, the reference span and each season. */
export function scopesOf(forecasts: readonly Forecast[]): Scope[] {
  if (forecasts.length === 0) return [];
  const seasons = [...new Set(forecasts.map(({ season }) => season))];
  const spans = [
    [0, LAST_TUNING_SEASON],
    [LAST_TUNING_SEASON + 1, Infinity],
    REFERENCE_SPAN,
    ...seasons.map((season) => [season, season]),
  ];
  const scopes = new Map<string, Scope>([["test", { name: "test", season: null, forecasts }]]);
  for (const [from, to] of spans) {
    const within = forecasts.filter(({ season }) => season >= from && season <= to!);
    const [first, last] = [within[0]?.season, within.at(-1)?.season];
    if (first === undefined) continue;
    const name = first === last ? `${first}` : `${first}-${last}`;
    scopes.set(name, { name, season: first === last ? first : null, forecasts: within });
  }
  return [...scopes.values()];
}

export function measureForecasts(
  forecasts: readonly Forecast[],
  column: "probability" | "baseline_probability",
): Metrics {
  return measure(
    Uint8Array.from(forecasts, ({ top_3 }) => Number(top_3)),
    Float64Array.from(forecasts.flatMap((each) => [1 - each[column], each[column]])),
  );
}
