import { allRows, rowsWhere } from "../data/frame.js";
import { mapInThreads } from "../in-threads.js";
import { type Metrics, measure } from "../metrics.js";
import type { Field } from "./entrants.js";
import { type Forecast, fitPodium, forecast, LAST_TUNING_SEASON, TRAINING_SEASONS } from "./podium-model.js";

export const FIRST_BACKTEST_SEASON = 2000;
/** The hybrid era up to the rules of 2026: a fixed span, so that figures compare from one year to the next. */
const REFERENCE_SPAN = [2014, 2025] as const;
const ENTRANTS_WORTH_THREADS = 3000;

export interface Scope {
  readonly name: string;
  readonly season: number | null;
  readonly forecasts: readonly Forecast[];
}

/** Scores each season that has been run with a model fitted on earlier seasons. The lake's first has none. */
export async function backtest(field: Field): Promise<Forecast[]> {
  const seasons = [...new Set(field.entrants.flatMap(({ season, top_3 }) => (top_3 === null ? [] : season)))];
  const tests = seasons.flatMap((season, at) =>
    at > 0 && season >= FIRST_BACKTEST_SEASON ? { field, season, previous: seasons[at - 1]! } : [],
  );
  const task = { url: new URL("backtest.js", import.meta.url), name: "backtestSeason", run: backtestSeason };
  return (await mapInThreads(task, tests, field.entrants.length >= ENTRANTS_WORTH_THREADS)).flat();
}

export function backtestSeason({
  field,
  season,
  previous,
}: {
  field: Field;
  season: number;
  previous: number;
}): Forecast[] {
  const { entrants } = field;
  const isTested = (row: number): boolean => entrants[row]!.season === season && entrants[row]!.top_3 !== null;
  return forecast(fitPodium(field, previous), field, rowsWhere(allRows(entrants.length), isTested));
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
