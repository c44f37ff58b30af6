import type { LakeReader } from "../../lake/read/reader.js";
import { readSplit } from "../dataset.js";
import type { Page } from "../page-data.js";

/** Those of `TracePoint`. */
export const TRACE_COLUMNS = "distance_m, elapsed_s, sector, mini_sector, speed_kph, throttle_pct, is_braking, x, y";

/** Rows of `TracedLap`, fastest first. */
export function tracedLaps(scope: string): string {
  return `
    with laps as (
        select session_key, session_name, driver_number, driver_name, driver_code, lap_number, is_clean_lap,
            has_sector_times
        from gold.lap_traces
        where ${scope} and point_number = 0
    )
    select laps.*, lap_duration_s, if(fastest_legal_lap_s < lap_duration_s, fastest_legal_lap_s, null) as untraced_best_s
    from laps
    inner join gold.lap_progression using (session_key, driver_number, lap_number)
    inner join gold.driver_performance_metrics using (session_key, driver_number)
    order by lap_duration_s, lap_number, driver_number`;
}

/** Each driver's fastest of those. */
export function bestTracedLaps(scope: string): string {
  return `
    select * from (${tracedLaps(scope).replaceAll("\n", "\n    ")}
    )
    qualify row_number() over (partition by session_key, driver_number order by lap_duration_s, lap_number) = 1
    order by lap_duration_s, lap_number, driver_number`;
}

/** A file for each lap of a `bestTracedLaps` result for one session, so that a page loads only the two that it shows. */
export async function* tracePages(
  reader: LakeReader,
  { columns, rows }: Page["datasets"][string],
): AsyncGenerator<[string, Page]> {
  const [session, car, lap] = ["session_key", "driver_number", "lap_number"].map((name) =>
    rows.map((row) => Number(row[columns.indexOf(name)])),
  );
  if (!session?.[0] || !car || !lap) return;
  const trace = (scope: string): string => `
    select driver_number, ${TRACE_COLUMNS}
    from gold.lap_traces
    where session_key = ${session[0]} and ${scope}
        and lap_number = case driver_number ${car.map((number, at) => `when ${number} then ${lap[at]}`).join(" ")} end
    order by point_number`;
  const ofCar = await readSplit(reader, { trace }, "driver_number", car);
  for (const number of car) yield [`lap-${session[0]}-${number}`, { datasets: ofCar(number) }];
}
