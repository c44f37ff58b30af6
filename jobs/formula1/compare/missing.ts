// Why a lap cannot be compared, and what would mend that.
import { labelOf, type Session } from "../../../bronze/openf1/calendar.js";
import { LakeError, UsageError } from "../../../common/errors.js";
import { printable } from "../../../common/wording.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import type { TracedLap } from "../../../report/formula1/comparison/compare-laps.js";
import { shellWord } from "../../output/shell-word.js";
import { type Entrant, handleOf, matchDrivers, nameOf, type Wanted } from "./drivers.js";
import type { SessionFlags } from "./session.js";

/** `dir` is the lake as the user named it. */
export function backfill(flags: SessionFlags, drivers: readonly string[], dir?: string): string {
  const { season, race, round, sessions, session } = flags;
  const given = { dir, season, race, round, sessions: sessions?.join(), session };
  const words = Object.entries(given).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, shellWord(String(value))],
  );
  const cars = drivers.length > 0 ? ["--drivers", [...new Set(drivers)].join()] : [];
  return `\n  ${["f1lake backfill", ...words, "--telemetry", ...cars].join(" ")}`;
}

/** With no entry list of its own, the session's drivers are known only from other sessions, or as they were typed. */
export function notFetched(
  known: readonly Entrant[],
  wanted: readonly Wanted[],
  flags: SessionFlags,
  dir?: string,
  session?: Session,
): LakeError {
  if (flags.session === undefined && (flags.season === undefined || (flags.race ?? flags.round) === undefined)) {
    return new UsageError("The lake has no such sessions yet. Name one: --season 2025 --race australia.");
  }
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

export async function noTraces(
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
      : `The lake has no legal lap with sound car data of ${lacking.map(nameOf).join(" or ")} ${where}. Choose another driver or session.`,
  );
}

export async function noSuchLap(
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
