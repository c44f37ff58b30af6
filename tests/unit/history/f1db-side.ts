import { CIRCUITS } from "./openf1-side.js";

/** F1DB's matched tables for weekends as `openf1Side` takes them. A race has its id whether or not the history lists it. */
export function f1dbSide(weekends) {
  const entriesOf = (weekend, session_name) =>
    (weekend[session_name] ?? []).map(({ result_id, ...result }) => ({
      ...{ season: weekend.race.season, round: weekend.race.round, session_name, is_shared_car: false },
      ...{ ...result, position_text: result.position?.toString() ?? "DNF" },
    }));
  return {
    "silver.f1db_races": weekends.map(({ race }) => ({
      ...race,
      circuit_ref: CIRCUITS[race.circuit_id - 1].circuit_ref,
    })),
    "silver.f1db_entries": weekends.flatMap((weekend) => [
      ...entriesOf(weekend, "Race"),
      ...entriesOf(weekend, "Sprint"),
    ]),
  };
}
