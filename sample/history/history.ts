import { range } from "../lists.js";
import type { Settings } from "../options.js";
import { isRace, type Meeting, type Session, sessionOf } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { type Score, scoresOf } from "../world/standings.js";
import type { World } from "../world/world.js";
import { CsvFiles } from "./csv.js";
import { entriesOf } from "./entries.js";
import { addLookUps, addRace } from "./reference-files.js";
import { addLapsAndStops, addQualifying, addResults, addStandings } from "./result-files.js";

/** As in the real history, lap times, pit stops and start times reach back only so far before OpenF1. */
const DETAILED_EARLIER_SEASONS = 2;
const FIRST_RACE_ID = 90_000;

/** The sessions that the history records and that have ended. Each one makes a new version of the data set. */
export function recordedBy(world: World, now: number): Session[] {
  return calendarBy(world, now)
    .flatMap((meeting) => meeting.sessions)
    .filter((session) => (isRace(session) || session.name === "Qualifying") && session.end <= now);
}

/** The 14 Ergast files as they stand at some time, by file name. */
export function historyFiles(world: World, now: number): Record<string, string> {
  const files = new CsvFiles();
  const meetings = calendarBy(world, now);
  const entrants: Entrant[] = [];
  let season: Score[] = [];
  for (const meeting of meetings) {
    const raceId = raceIdOf(world.settings, meeting);
    const isDetailed = meeting.year >= world.settings.firstSeason - DETAILED_EARLIER_SEASONS;
    addRace(files, meeting, raceId, isDetailed);
    const qualifying = sessionOf(meeting, "Qualifying");
    if (qualifying.end <= now) {
      addQualifying(files, raceId, world.placingsOf(qualifying));
      entrants.push(...world.placingsOf(qualifying).map((placing) => placing.entrant));
    }
    const weekend: Score[] = [];
    for (const race of meeting.sessions.filter((session) => isRace(session) && session.end <= now)) {
      const [outcome, entries] = [world.outcomeOf(race), entriesOf(world, race)];
      addResults(files, raceId, outcome, entries);
      entrants.push(...entries.map((entry) => entry.entrant));
      weekend.push(...scoresOf(race, entries));
      if (race.name !== "Race") continue;
      season = meeting.round === 1 ? weekend : [...season, ...weekend];
      addStandings(files, raceId, weekend, season);
      if (isDetailed) addLapsAndStops(files, raceId, outcome);
    }
  }
  addLookUps(files, meetings, entrants);
  return files.texts();
}

/** A season's whole calendar is listed from New Year. */
export function calendarBy(world: World, now: number): Meeting[] {
  const { firstSeason, earlierSeasons, seasons } = world.settings;
  return range(earlierSeasons + seasons, firstSeason - earlierSeasons)
    .filter((year) => Date.UTC(year, 0) <= now)
    .flatMap((year) => world.meetingsOf(year));
}

/** Like Ergast's, the ids run backwards through the earlier seasons and then forwards. */
function raceIdOf({ firstSeason, earlierSeasons }: Settings, { year, round }: Meeting): number {
  const block = year < firstSeason ? firstSeason - 1 - year : earlierSeasons + year - firstSeason;
  return FIRST_RACE_ID + block * 25 + round;
}
