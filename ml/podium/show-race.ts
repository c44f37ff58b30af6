import { LakeError, TryLaterError } from "../../common/errors.js";
import type { Row } from "../../common/values.js";
import { driverRatings } from "../../gold/models/driver_ratings.js";
import { paragraphs } from "../describe.js";
import { describeRecord, describeTitleOdds, readForecasts } from "../finishing-order/outlook.js";
import { FIRST_FORECAST_SEASON, RACES_NEEDED } from "../finishing-order/settings.js";
import type { Tables } from "../results/tables.js";
import { describeBeforeQualifying, describeRace } from "./describe.js";
import { findRace, type Race, type RaceChoice, readCalendar, titleOf } from "./find-race.js";
import { predictRace, requirePodium } from "./predict-race.js";

export interface PredictChoice extends RaceChoice {
  readonly beforeQualifying?: boolean;
}

interface Shown {
  readonly race: Race;
  readonly rows: Row[];
  readonly text: string;
}

/** What `predict` prints: a race's forecast, how such forecasts have done, and the title odds going into it. */
export async function showRace(tables: Tables, choice: PredictChoice): Promise<Shown> {
  const { race, rows, text } = await (choice.beforeQualifying ? beforeQualifying : afterQualifying)(tables, choice);
  const record = await describeRecord(tables, race, choice.beforeQualifying ? "before_qualifying" : "after_qualifying");
  return { race, rows, text: paragraphs(text, record, await describeTitleOdds(tables, race)) };
}

async function afterQualifying(tables: Tables, choice: RaceChoice): Promise<Shown> {
  const result = await predictRace(tables, choice);
  const stored = await readForecasts(tables, result.race, "after_qualifying");
  const chances = new Map<unknown, (typeof stored)[number]>(stored.map((each) => [each.driver_ref, each]));
  const rows = result.forecasts.map((each) => {
    const { win_probability = null, expected_points = null } = chances.get(each.driver_ref) ?? {};
    return { ...each, win_probability, expected_points };
  });
  const lack = stored.length === 0 && `There are no chances of a win. ${whyNone(tables, result.race)}`;
  return { race: result.race, rows, text: paragraphs(describeRace(result, chances), lack) };
}

async function beforeQualifying(tables: Tables, choice: RaceChoice): Promise<Shown> {
  await requirePodium(tables);
  const calendar = await readCalendar(tables);
  const race = findRace(calendar, choice);
  const forecasts = await readForecasts(tables, race, "before_qualifying");
  if (forecasts.length > 0) {
    return { race, rows: forecasts.map((each) => ({ ...each })), text: describeBeforeQualifying(race, forecasts) };
  }
  const none = `There is no forecast of the ${titleOf(race)}.`;
  if (race.has_grid) throw new LakeError(`${none} ${whyNone(tables, race)}`);
  if (calendar.some(({ has_result, race_date }) => has_result && race_date > race.race_date)) {
    throw new LakeError(`${none} The lake has no entrants for it. Name another race.`);
  }
  const next = findRace(calendar, {});
  if (race === next) throw new LakeError(`${none} ${whyNone(tables, race)}`);
  throw new TryLaterError(`${none} Only the next race has one, which is the ${titleOf(next)}.`);
}

function whyNone(tables: Tables, { season }: Race): string {
  if (tables.rowCount(driverRatings.name) === 0) return "Run `f1lake train` again to make the forecasts.";
  if (season < FIRST_FORECAST_SEASON) return `Forecasts start in ${FIRST_FORECAST_SEASON}. Name a later race.`;
  return (
    `A forecast needs the results of ${RACES_NEEDED} earlier races, with no season missing since. ` +
    "Load more with `f1lake run` or `f1lake import`, or name a later race."
  );
}
