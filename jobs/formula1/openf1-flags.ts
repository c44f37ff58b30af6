import { type Command, InvalidArgumentError } from "commander";
import type * as z from "zod";
import { driverList, type SessionKind, sessionKinds } from "../../bronze/openf1/choices.js";
import type { BackfillOptions } from "../../bronze/openf1/sync.js";
import { UsageError } from "../../common/errors.js";
import { examples, repeated, wholeNumber } from "../flags/command.js";

const KINDS = "race, sprint, qualifying, sprint-qualifying, practice or all, with commas between";
const DRIVERS = "limit --telemetry to these cars, by number or code: 1,44 or VER,HAM";
const USUAL_TELEMETRY = "race,sprint,qualifying";

export interface BackfillFlags {
  readonly season?: number[];
  readonly meeting?: number[];
  readonly session?: number[];
  readonly race?: string[];
  readonly round?: number[];
  readonly sessions?: SessionKind[];
  readonly telemetry?: boolean;
  readonly drivers?: string[];
}

export interface TelemetryFlags {
  readonly telemetry?: true | SessionKind[];
  readonly sessions?: SessionKind[];
  readonly drivers?: string[];
}

/** The parser of a flag that takes a list, and may be given several times. */
function listOf<T>(schema: z.ZodType<T[], string>): (text: string, earlier?: T[] | true) => T[] {
  return (text, earlier) => {
    const { data, error } = schema.safeParse(text);
    if (!data) throw new InvalidArgumentError(`Give ${error?.issues[0]?.message}.`);
    return [...(Array.isArray(earlier) ? earlier : []), ...data];
  };
}

export const parseSessionKinds = listOf(sessionKinds);

export function addBackfillFlags(command: Command): Command {
  return command
    .summary("fetch seasons, weekends or sessions from OpenF1")
    .description(
      "Fetch seasons, weekends or sessions from OpenF1. It skips what the lake has, and resumes if interrupted.",
    )
    .option("--season <year>", "a season, 2023 or later (repeatable)", repeated(wholeNumber))
    .option("--race <name>", "only this race of --season, by name, town or country (repeatable)", repeated(String))
    .option("--round <number>", "only this race of --season, by its place in it (repeatable)", repeated(wholeNumber))
    .option("--sessions <kinds>", `these sessions of each weekend: ${KINDS}`, listOf(sessionKinds))
    .option("--meeting <key>", "a weekend, by meeting_key (repeatable)", repeated(wholeNumber))
    .option("--session <key>", "a session, by session_key (repeatable)", repeated(wholeNumber))
    .option("--telemetry", "also car data and location: two more requests for each car and session")
    .option("--drivers <cars>", DRIVERS, listOf(driverList))
    .addHelpText(
      "after",
      examples(
        'f1lake backfill --season 2025 --race "abu dhabi"',
        "f1lake backfill --season 2025 --round 2 --sessions all",
        "f1lake backfill --season 2024 --season 2025 --dry-run",
        "f1lake backfill --season 2025 --race monza --sessions qualifying --telemetry --drivers VER,NOR",
      ),
    );
}

export function backfillChoice(flags: BackfillFlags): BackfillOptions {
  const { season: seasons = [], meeting: meetings = [], session: sessions = [], race: races = [] } = flags;
  const { round: rounds = [], sessions: kinds, telemetry, drivers } = flags;
  if (seasons.length === 0) {
    if (races.length > 0) throw new UsageError('--race needs a season: --season 2025 --race "abu dhabi".');
    if (rounds.length > 0) throw new UsageError("--round needs a season: --season 2025 --round 24.");
    if (meetings.length + sessions.length === 0)
      throw new UsageError("Say what to fetch with --season, --meeting or --session. Add --help for examples.");
    if (kinds && meetings.length === 0)
      throw new UsageError("--sessions chooses within --season or --meeting. --session already names its session.");
  }
  if (drivers && !telemetry) throw new UsageError("--drivers limits telemetry only. Add --telemetry.");
  return { seasons, meetings, sessions, races, rounds, kinds, telemetry, drivers };
}

export function addTelemetryFlags(command: Command): Command {
  return command
    .option(
      "--telemetry [kinds]",
      `also keep car data and location (default: of ${USUAL_TELEMETRY})`,
      listOf(sessionKinds),
    )
    .option("--sessions <kinds>", `the sessions that --telemetry is for: ${KINDS}`, listOf(sessionKinds))
    .option("--drivers <cars>", DRIVERS, listOf(driverList));
}

/** The flags as the settings that OpenF1's source reads. */
export function telemetrySettings({
  telemetry,
  sessions,
  drivers,
}: TelemetryFlags): Record<string, string | undefined> {
  const standing = process.env.F1LAKE_TELEMETRY;
  if (!telemetry && !standing && (sessions || drivers))
    throw new UsageError(`--${sessions ? "sessions" : "drivers"} limits telemetry only. Add --telemetry.`);
  const kinds = [...(Array.isArray(telemetry) ? telemetry : []), ...(sessions ?? [])].join();
  return {
    F1LAKE_TELEMETRY: kinds || standing || (telemetry && USUAL_TELEMETRY),
    F1LAKE_TELEMETRY_DRIVERS: drivers?.join(),
  };
}
