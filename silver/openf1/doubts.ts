import type { Check } from "../../schemas/declare/check.js";

/** From this many cars on, a fault is the session's and is told once. */
const WHOLE_FIELD_CARS = 4;

/**
 * A warning with one sentence for each driver, or one for the session when many share the fault. `faults` gives rows
 * with the entry labels. `sentence` is SQL for what follows the session's name: it can use `who`, and aggregates.
 * So can `severity`, which is SQL for `gold.doubts.severity`.
 */
export function driverDoubt(name: string, faults: string, sentence: string, severity = "'marked'"): Check {
  return {
    name,
    severity: "warn",
    sql: `with faults as (
        select *, count(distinct driver_number) over (partition by session_key) as cars from (${faults})
      )
      select season, meeting_key, session_key, race_ref,
        if(cars < ${WHOLE_FIELD_CARS}, driver_number, null) as driver_number,
        if(cars < ${WHOLE_FIELD_CARS}, driver_ref, null) as driver_ref,
        if(min(cars) < ${WHOLE_FIELD_CARS}, coalesce(min(driver_name), 'car ' || min(faults.driver_number)), min(cars) || ' drivers') as who,
        concat(${sessionTitle("min")}, ${sentence}) as doubt, ${severity} as severity
      from faults
      group by 1, 2, 3, 4, 5, 6`,
  };
}

/** SQL for how a doubt begins: "2025 Monaco Grand Prix, Race: ". In a grouped query, name the aggregate to use. */
export function sessionTitle(pick = ""): string {
  return `concat(season, ' ', coalesce(${pick}(meeting_name), 'weekend ' || meeting_key), ', ',
    coalesce(${pick}(session_name), 'session ' || session_key), ': ')`;
}
