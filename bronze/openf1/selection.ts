import { UsageError } from "../../common/errors.js";
import { matchRaces } from "../../schemas/formula1/race-names.js";
import { FIRST_SEASON, labelOf, type Session } from "./calendar.js";

export interface Selectors {
  readonly seasons: readonly number[];
  readonly meetings: readonly number[];
  readonly sessions: readonly number[];
  /** Narrows `seasons` to these Grands Prix. */
  readonly races: readonly string[];
}

/** The sessions that the selectors name, in calendar order. A selector that names none is an error. */
export function selectSessions(calendar: readonly Session[], selectors: Selectors): Session[] {
  const having = (field: "year" | "meeting_key" | "session_key", value: number, remedy: string): Session[] => {
    const found = calendar.filter((session) => session[field] === value);
    if (found.length > 0) return found;
    throw new UsageError(
      `OpenF1 lists no ${field === "year" ? "season" : field.replace("_key", "")} ${value}. ${remedy}`,
    );
  };
  const byName = 'Check the key, or choose by name: --season 2025 --race "abu dhabi".';
  const seasons = selectors.seasons.map((year) =>
    having(
      "year",
      year,
      `Its data starts in ${FIRST_SEASON}; \`f1lake run\` or \`f1lake import\` brings earlier results.`,
    ),
  );
  const chosen = new Set([
    ...seasons.flatMap((season) =>
      selectors.races.length > 0 ? selectors.races.map((name) => findRace(season, name)) : season,
    ),
    ...selectors.meetings.flatMap((key) => having("meeting_key", key, byName)),
    ...selectors.sessions.flatMap((key) => having("session_key", key, byName)),
  ]);
  return calendar.filter((session) => chosen.has(session));
}

function findRace(season: readonly Session[], name: string): Session {
  const races = season.filter((session) => session.session_name === "Race");
  const [race, ...others] = matchRaces(races, name, ({ meeting_name, places }) => ({ name: meeting_name, places }));
  if (race && others.length === 0) return race;
  if (race)
    throw new UsageError(
      `"${name}" could be ${[race, ...others].map(labelOf).join(" or ")}. Name the town, or use --session.`,
    );
  const known = races.map((each) => each.meeting_name.replace(" Grand Prix", "")).join(", ");
  throw new UsageError(`No race of ${season[0]?.year} matches "${name}". Choose from: ${known}.`);
}
