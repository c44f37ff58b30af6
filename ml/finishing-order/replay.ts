import { forecastRace } from "./forecast-race.js";
import { rateSeason } from "./ratings.js";
import { FIRST_FORECAST_SEASON, RACES_NEEDED, SETTINGS } from "./settings.js";
import { type Knowledge, learnOrder, learnResult, moveOn } from "./strengths.js";
import { type TitleRace, titleRaceAfter } from "./title-race.js";
import type { Weekend } from "./weekend.js";

export interface Replay {
  readonly forecasts: ReturnType<typeof forecastRace>;
  readonly ratings: ReturnType<typeof rateSeason>;
  readonly titleRaces: TitleRace[];
  /** What was known before the last season that has a result, to replay from next time. */
  checkpoint: Knowledge;
}

/**
 * Goes through whole seasons in order of time, so each forecast is made before anything later has been learned.
 * Only the races from `firstWanted`, a `race_ref`, are forecast.
 */
export function replay(start: Knowledge, weekends: readonly Weekend[], firstWanted = ""): Replay {
  const knowledge = structuredClone(start);
  const made: Replay = { forecasts: [], ratings: [], titleRaces: [], checkpoint: start };
  const results = weekends.filter(({ hasResult }) => hasResult);
  const { noise } = SETTINGS;
  for (const weekend of weekends) {
    const { race, entrants } = weekend;
    const races = results.filter((each) => each.race.season === race.season);
    const canForecast = (): boolean =>
      race.race_ref >= firstWanted && race.season >= FIRST_FORECAST_SEASON && knowledge.racesSeen >= RACES_NEEDED;
    if (race.season !== knowledge.season && races.at(-1) === results.at(-1))
      made.checkpoint = structuredClone(knowledge);
    moveOn(knowledge, weekend);

    for (const session of [0, 1, 2])
      learnOrder(knowledge, entrants, ({ practice }) => practice[session], noise.practice);
    if (canForecast()) made.forecasts.push(...forecastRace(knowledge, weekend, "before_qualifying"));

    learnOrder(knowledge, entrants, ({ qualifying }) => qualifying, noise.qualifying);
    if (canForecast() && entrants.every(({ podium_probability }) => podium_probability !== null)) {
      made.forecasts.push(...forecastRace(knowledge, weekend, "after_qualifying"));
    }

    if (weekend.hasResult) learnResult(knowledge, weekend);
    if (canForecast() && weekend.standings.length > 0) {
      const previous = races.findLast((each) => each.race.round < race.round);
      made.titleRaces.push(titleRaceAfter(knowledge, weekend, previous));
    }
    if (weekend === races.at(-1)) made.ratings.push(...rateSeason(knowledge, races));
  }
  return made;
}
