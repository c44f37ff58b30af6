import { labelOf, type Session } from "../../../bronze/openf1/calendar.js";
import { LakeError, UsageError } from "../../../common/errors.js";
import { printable, shellWord } from "../../../common/wording.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import { tablesOf } from "../../../lake/read/releases.js";
import { both, type Pair, type TracedLap } from "../../../report/formula1/comparison/compare-laps.js";
import { tracedLaps } from "../../../report/formula1/traces.js";
import { type Entrant, findDriver, handleOf, matchDrivers, nameOf, type Wanted } from "./drivers.js";
import { findSession, type SessionFlags } from "./session.js";

export interface ChosenLaps {
  readonly session: Session;
  readonly laps: Pair<TracedLap>;
}

/** `dir` is the lake as the user named it, for the command that an error suggests. */
export async function findLaps(
  reader: LakeReader,
  wanted: Pair<Wanted>,
  flags: SessionFlags,
  dir?: string,
): Promise<ChosenLaps> {
  const tables = tablesOf(reader.release);
  if (!tables.includes("silver.cleaned_sessions")) {
    throw new LakeError("This lake has no Formula 1 sessions to compare. Name another with --dir or F1LAKE_DIR.");
  }
  if (!tables.includes("gold.lap_traces")) {
    throw new LakeError("This lake is from before laps had traces. `f1lake rebuild` makes them, offline.");
  }
  const session = await findSession(reader, flags);
  if (!session) throw await notFetched(reader, wanted, flags, dir);
  const { session_key } = session;
  const entrants = await reader.rows<Entrant>(`select driver_number, driver_name, driver_code, driver_ref
    from silver.session_entries where session_key = ${session_key} order by driver_number`);
  if (entrants.length === 0) throw await notFetched(reader, wanted, { session: session_key }, dir, session);

  const label = `the ${printable(labelOf(session))}`;
  const drivers = both(wanted, ({ driver }) => findDriver(entrants, driver, label));
  const traced = await reader.rows<TracedLap>(tracedLaps(`session_key = ${session_key}`));
  const lapsOf = (driver: Entrant): TracedLap[] => traced.filter((lap) => lap.driver_number === driver.driver_number);
  const lacking = [...new Set(drivers)].filter((driver) => lapsOf(driver).length === 0);
  if (lacking.length > 0) {
    const fetch = backfill({ session: session_key }, drivers.map(handleOf), dir);
    throw await noTraces(reader, session, lacking, fetch);
  }

  // One driver named twice is their best lap against their next best.
  const isOneDriver = drivers[0] === drivers[1];
  const laps: TracedLap[] = [];
  for (const side of [0, 1] as const) {
    const [own, named] = [lapsOf(drivers[side]), wanted[side].lap];
    const taken = isOneDriver ? (laps[0]?.lap_number ?? wanted[1].lap) : undefined;
    const lap = own.find(({ lap_number }) => (named === undefined ? lap_number !== taken : lap_number === named));
    if (!lap) throw await noSuchLap(reader, session, drivers[side], named, own);
    laps.push(named === undefined && lap === own[0] ? lap : { ...lap, untraced_best_s: null });
  }
  return { session, laps: laps as [TracedLap, TracedLap] };
}

function backfill(flags: SessionFlags, drivers: readonly string[], dir?: string): string {
  const { season, race, round, sessions, session } = flags;
  const given = { dir, season, race, round, sessions: sessions?.join(), session };
  const words = Object.entries(given).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, shellWord(String(value))],
  );
  const cars = drivers.length > 0 ? ["--drivers", [...new Set(drivers)].join()] : [];
  return `\n  ${["f1lake backfill", ...words, "--telemetry", ...cars].join(" ")}`;
}

/** With no entry list of its own, the session's drivers are known only from other sessions, or as they were typed. */
async function notFetched(
  reader: LakeReader,
  wanted: Pair<Wanted>,
  flags: SessionFlags,
  dir?: string,
  session?: Session,
): Promise<LakeError> {
  if (flags.session === undefined && (flags.season === undefined || (flags.race ?? flags.round) === undefined)) {
    return new UsageError("The lake has no such sessions yet. Name one: --season 2025 --race australia.");
  }
  const known = await reader.rows<Entrant>(`select distinct on (driver_code) driver_number, driver_name, driver_code,
    driver_ref from silver.session_entries order by driver_code, session_start desc, driver_number`);
  const handles = wanted.flatMap(({ driver }) => {
    if (/^\d{1,2}$/.test(driver)) return driver;
    const [found, other] = matchDrivers(known, driver);
    if (found && !other) return handleOf(found);
    return /^[a-z]{3}$/i.test(driver) ? driver.toUpperCase() : [];
  });
  const what = session ? `the ${printable(labelOf(session))}` : "that session";
  const fetch = backfill(flags, handles.length === wanted.length ? handles : [], dir);
  return new LakeError(`The lake does not have ${what}. This fetches it with its telemetry:${fetch}`);
}

async function noTraces(
  reader: LakeReader,
  session: Session,
  lacking: readonly Entrant[],
  fetch: string,
): Promise<LakeError> {
  const cars = await reader.rows<{ driver_number: number }>(
    `select distinct driver_number from silver.cleaned_telemetry where session_key = ${session.session_key}`,
  );
  const unfetched = lacking.filter((driver) => !cars.some((car) => car.driver_number === driver.driver_number));
  const where = `in the ${printable(labelOf(session))}`;
  return new LakeError(
    unfetched.length > 0
      ? `The lake has no telemetry of ${unfetched.map(nameOf).join(" or ")} ${where}. This fetches it:${fetch}`
      : `No timed lap of ${lacking.map(nameOf).join(" or ")} ${where} has sound car data. Choose another driver or session.`,
  );
}

async function noSuchLap(
  reader: LakeReader,
  { session_key }: Session,
  driver: Entrant,
  named: number | undefined,
  own: readonly TracedLap[],
): Promise<LakeError> {
  const name = nameOf(driver);
  if (named === undefined) return new UsageError(`Only one lap of ${name} has a trace. Name another driver.`);
  const [lap] = await reader.rows<{ reasons: string }>(
    `select replace(array_to_string(flag_reasons, ', '), '_', ' ') as reasons from silver.enriched_laps
    where session_key = ${session_key} and driver_number = ${driver.driver_number} and lap_number = ${named}`,
  );
  const why = lap?.reasons
    ? `it is not a clean lap (${lap.reasons})`
    : "its car data has a hole, freezes or is missing";
  const numbers = own.map(({ lap_number }) => lap_number).sort((a, b) => a - b);
  return new UsageError(
    `${lap ? `Lap ${named} of ${name} has no trace: ${why}` : `The lake has no lap ${named} of ${name}`}. Choose from: ${numbers.join(", ")}.`,
  );
}
