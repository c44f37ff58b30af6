import { TryLaterError, UsageError } from "../../common/errors.js";
import { matchRaces } from "../../schemas/formula1/race-names.js";
import { FIRST_SEASON, isHistorical, labelOf, type Session } from "./calendar.js";
import { isOfKind, type SessionKind } from "./choices.js";
import type { Situation } from "./wanted.js";

export interface Selectors {
  readonly seasons: readonly number[];
  readonly meetings: readonly number[];
  readonly sessions: readonly number[];
  /** Narrows `seasons` to these Grands Prix. */
  readonly races: readonly string[];
  readonly rounds?: readonly number[];
  /** Which sessions of each weekend: otherwise the race of a named Grand Prix, and all of a season or a meeting. */
  readonly kinds?: readonly SessionKind[];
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
  const { races, rounds = [], kinds } = selectors;
  const ofKinds = (sessions: readonly Session[]): Session[] =>
    sessions.filter(({ session_name }) => isOfKind(session_name, kinds ?? ["all"]));
  const weekends = seasons.flatMap((season) => {
    const named = [...races.map((name) => findRace(season, name)), ...rounds.map((round) => findRound(season, round))];
    if (named.length === 0) return season;
    return kinds ? season.filter((session) => named.some((race) => race.meeting_key === session.meeting_key)) : named;
  });
  weekends.push(...selectors.meetings.flatMap((key) => having("meeting_key", key, byName)));
  if (weekends[0] && ofKinds(weekends).length === 0) {
    const names = [...new Set(weekends.map(({ session_name }) => session_name))].join(", ");
    throw new UsageError(`What you chose has no ${kinds?.join(" or ")} session. It has: ${names}.`);
  }
  const chosen = new Set([
    ...ofKinds(weekends),
    ...selectors.sessions.flatMap((key) => having("session_key", key, byName)),
  ]);
  return calendar.filter((session) => chosen.has(session));
}

/** A cancelled race has no round. */
function findRound(season: readonly Session[], round: number): Session {
  const races = season.filter((session) => session.session_name === "Race" && !session.is_cancelled);
  const race = races[round - 1];
  if (race) return race;
  throw new UsageError(`${season[0]?.year} has no round ${round}. OpenF1 lists rounds 1 to ${races.length}.`);
}

function findRace(season: readonly Session[], name: string): Session {
  const races = season.filter((session) => session.session_name === "Race");
  const [race, ...others] = matchRaces(races, name, ({ meeting_name, places }) => ({ name: meeting_name, places }));
  if (race && others.length === 0) return race;
  if (race)
    throw new UsageError(
      `"${name}" could be ${[race, ...others].map(labelOf).join(" or ")}. Name the town, or use --round.`,
    );
  const known = races.map((each) => each.meeting_name.replace(" Grand Prix", "")).join(", ");
  throw new UsageError(`No race of ${season[0]?.year} matches "${name}". Choose from: ${known}.`);
}

/** The selected sessions that have data to fetch. A cancelled one counts only when named, since that mark is set by hand. */
export function fetchableSessions(
  { calendar, now }: Situation,
  selectors: Selectors,
  note: (text: string) => void,
): Session[] {
  const selected = selectSessions(calendar, selectors);
  if (selectors.races.length > 0 || selectors.rounds?.length)
    for (const session of selected) note(`Selected ${labelOf(session)}`);
  const cancelled = selected.filter(
    (session) => session.is_cancelled && !selectors.sessions.includes(session.session_key),
  );
  const upcoming = selected.filter((session) => !cancelled.includes(session) && !isHistorical(session, now));
  if (upcoming[0] && upcoming.length === selected.length) {
    throw new TryLaterError(
      `${labelOf(upcoming[0])} is not over yet. OpenF1 offers a session from 30 minutes after its end.`,
    );
  }
  for (const [skipped, why] of [
    [cancelled, "cancelled"],
    [upcoming, "not over yet"],
  ] as const) {
    if (skipped[0])
      note(`Skipping ${labelOf(skipped[0])}${skipped.length > 1 ? ` and ${skipped.length - 1} more` : ""}: ${why}`);
  }
  return selected.filter((session) => !cancelled.includes(session) && !upcoming.includes(session));
}
