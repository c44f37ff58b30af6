import { DAY, HOUR } from "../clock.js";
import { cycle, range } from "../lists.js";
import { SESSION_NAMES, type SessionName, type Settings } from "../options.js";
import { CIRCUITS, type Circuit } from "./circuits.js";

export interface Meeting {
  /** The year and the round, such as 202503: far above any real key. */
  readonly key: number;
  readonly year: number;
  readonly round: number;
  readonly name: string;
  readonly circuit: Circuit;
  /** The whole weekend, including sessions that the `sessions` option keeps out of OpenF1. */
  readonly sessions: readonly Session[];
}

export interface Session {
  /** The meeting's key and one more digit. */
  readonly key: number;
  readonly name: SessionName;
  readonly meeting: Meeting;
  /** Scheduled, in milliseconds since 1970. */
  readonly start: number;
  readonly end: number;
}

type Slot = readonly [name: SessionName, daysBeforeRace: number, localHour: number, hours: number];

const MAIN_EVENT: readonly Slot[] = [
  ["Qualifying", 1, 16, 1],
  ["Race", 0, 15, 2],
];
const USUAL: readonly Slot[] = [
  ["Practice 1", 2, 12.5, 1],
  ["Practice 2", 2, 16, 1],
  ["Practice 3", 1, 12.5, 1],
  ...MAIN_EVENT,
];
const WITH_SPRINT: readonly Slot[] = [
  ["Practice 1", 2, 12.5, 1],
  ["Sprint Qualifying", 2, 16.5, 1],
  ["Sprint", 1, 12, 1],
  ...MAIN_EVENT,
];

export function meetingsOf(settings: Settings, year: number): Meeting[] {
  const isEarlier = year < settings.firstSeason;
  const rounds = isEarlier ? settings.earlierRaces : settings.races;
  const hasSprints = settings.sessions.includes("Sprint") && year >= settings.firstSeason - 3;
  const march8 = Date.UTC(year, 2, 8);
  const firstSunday = march8 + ((7 - new Date(march8).getUTCDay()) % 7) * DAY;
  const weeksApart = Math.min(4, 38 / rounds);
  return range(rounds, 1).map((round) => {
    const circuit = cycle(CIRCUITS, round - 1);
    const sunday = firstSunday + Math.floor((round - 1) * weeksApart) * 7 * DAY;
    const raceDay = sunday - circuit.utcOffset + (circuit.isNightRace ? 5 * HOUR - DAY : 0);
    const sessions: Session[] = [];
    const name = `Fictional ${circuit.country.name} Grand Prix`;
    const meeting = { key: year * 100 + round, year, round, name, circuit, sessions };
    for (const [name, daysBefore, hour, hours] of hasSprints && round % 4 === 2 ? WITH_SPRINT : USUAL) {
      const start = raceDay - daysBefore * DAY + hour * HOUR;
      const key = meeting.key * 10 + SESSION_NAMES.indexOf(name) + 1;
      sessions.push({ key, name, meeting, start, end: start + hours * HOUR });
    }
    return meeting;
  });
}

export function sessionOf(meeting: Meeting, name: SessionName): Session {
  const session = meeting.sessions.find((candidate) => candidate.name === name);
  if (!session) throw new RangeError(`The ${meeting.year} ${meeting.name} has no ${name}`);
  return session;
}

export function isRace({ name }: Session): boolean {
  return name === "Race" || name === "Sprint";
}

export function isQualifying({ name }: Session): boolean {
  return name === "Qualifying" || name === "Sprint Qualifying";
}
