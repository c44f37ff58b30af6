import { labelOf, type Session } from "../../../bronze/openf1/calendar.js";
import { LakeError } from "../../../common/errors.js";
import { printable } from "../../../common/wording.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import { tablesOf } from "../../../lake/read/releases.js";
import { both, type Pair, type TracedLap } from "../../../report/formula1/comparison/compare-laps.js";
import { tracedLaps } from "../../../report/formula1/traces.js";
import { type Entrant, findDriver, handleOf, type Wanted } from "./drivers.js";
import { backfill, noSuchLap, noTraces, notFetched } from "./missing.js";
import { findSession, type SessionFlags } from "./session.js";

const EVERY_DRIVER = `select distinct on (driver_code) driver_number, driver_name, driver_code, driver_ref
  from silver.session_entries order by driver_code, session_start desc, driver_number`;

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
  const session = await findSession(reader, flags, wanted);
  if (!session) throw notFetched(await reader.rows(EVERY_DRIVER), wanted, flags, dir);
  const { session_key } = session;
  const entrants = await reader.rows<Entrant>(`select driver_number, driver_name, driver_code, driver_ref
    from silver.session_entries where session_key = ${session_key} order by driver_number`);
  if (entrants.length === 0)
    throw notFetched(await reader.rows(EVERY_DRIVER), wanted, { session: session_key }, dir, session);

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
