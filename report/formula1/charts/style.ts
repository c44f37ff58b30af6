import type { ChartStyle } from "../../charts/chart-style.js";
import type { Cell, Measure } from "../../page-data.js";
import { coloursOf } from "./colours.js";

export const formula1Style: ChartStyle = {
  credits: {
    openf1: "OpenF1 (CC BY-NC-SA 4.0)",
    ergast: "Ergast and Jolpica (CC BY-NC-SA 4.0)",
    f1db: "F1DB (CC BY 4.0, merged and changed)",
  },
  measureOf,
  coloursOf,
};

const PLACE = /\b(position|rank|place|grid|finish)\b/;
const NOT_A_PLACE = /\b(gained|lost|change|penalty|odds|count|sum|pct|probability|s|ms)\b/;
const LAP = /lap\b|\b(laptime|pace|q[123]|qualifying|pole|race time)\b/;
const TIME = /\b(s|ms|seconds|time|laptime|duration|pace)\b|^(best|fastest|average|avg|mean|median) lap$/;
const NOT_A_LAP = /\b(gap|delta|loss|lost|diff|difference|consistency|trend|count|number|pct|rank)\b/;
/** No lap of a Grand Prix circuit has been quicker, and a difference between laps is seldom as long. */
const SHORTEST_LAP_S = 45;

/** Goes by the words of the name, so that `avg(lap_duration_s)` and `best_grid` count too. */
function measureOf(column: string, values: readonly Cell[]): Measure | undefined {
  const words = column
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, " ")
    .trim();
  const numbers = values.filter((value) => typeof value === "number");
  const isMostlyFrom = (least: number): boolean =>
    numbers.every((value) => value >= 0) && numbers.filter((value) => value >= least).length > numbers.length / 2;
  if (PLACE.test(words) && !NOT_A_PLACE.test(words)) return isMostlyFrom(0) ? "place" : undefined;
  if (!LAP.test(words) || !TIME.test(words) || NOT_A_LAP.test(words)) return undefined;
  if (/\bms\b/.test(words)) return isMostlyFrom(SHORTEST_LAP_S * 1000) ? "clock_ms" : undefined;
  return isMostlyFrom(SHORTEST_LAP_S) ? "clock_s" : undefined;
}
