import { UsageError } from "../../common/errors.js";
import { isOneOf } from "../../common/sql-text.js";
import { TELEMETRY_ENDPOINTS } from "../../schemas/openf1/bronze-tables.js";
import type { Intake } from "../source.js";
import type { Session } from "./calendar.js";
import { type Holding, sliceName } from "./memory.js";
import type { Query } from "./query.js";
import type { Situation } from "./wanted.js";

export interface Car {
  readonly session_key: number;
  readonly driver_number: number;
  readonly code: string | null;
}

/** The cars that are listed in these sessions, or have a lap in them. */
export async function readCars(lake: Pick<Intake, "db" | "select">, sessions: readonly Session[]): Promise<Car[]> {
  if (sessions.length === 0) return [];
  const keys = sessions.map(({ session_key }) => session_key);
  return lake.db.rows<Car>(
    `select session_key, driver_number, upper(min(name_acronym)) as code
    from (
      select session_key, driver_number, name_acronym from (${await lake.select("bronze.raw_drivers")})
      union all select session_key, driver_number, null from (${await lake.select("bronze.raw_laps")})
    )
    where ${isOneOf("session_key", keys)} and driver_number is not null group by all order by all`,
  );
}

export function isNamed({ driver_number, code }: Car, drivers: readonly string[]): boolean {
  return drivers.some((driver) => driver === code || driver === String(driver_number));
}

export function requireDrivers(cars: readonly Car[], drivers: readonly string[]): void {
  const unknown = drivers.filter((driver) => !cars.some((car) => isNamed(car, [driver])));
  if (unknown.length === 0) return;
  const known = new Set(cars.map(({ driver_number, code }) => `${driver_number} ${code ?? ""}`.trim()));
  const remedy = known.size > 0 ? `Choose from: ${[...known].join(", ")}.` : "OpenF1 lists no cars in them.";
  throw new UsageError(`No driver of these sessions is ${unknown.join(" or ")}. ${remedy}`);
}

/**
 * For each endpoint, one query for each car, since a whole field is too much for one reply. A whole field's rows are one slice. Chosen
 * cars are a slice each, so they never pass for the field, and a wider request adds to them.
 */
export function telemetryQueries(
  { holding }: Situation,
  session: Session,
  cars: readonly Car[],
  drivers: readonly string[] | undefined,
  isWanted: (held: Holding | undefined, session: Session) => boolean,
): Query[][] {
  const key = session.session_key;
  const field = cars.filter((car) => car.session_key === key);
  return TELEMETRY_ENDPOINTS.map((endpoint): Query[] => {
    const query: Query = { endpoint, sessions: [session] };
    const whole = holding(endpoint, key);
    const heldOf = (car: Car): Holding | undefined => holding(endpoint, sliceName(key, car.driver_number));
    if (!whole?.current?.row_count && (drivers || field.some(heldOf))) {
      return field
        .filter((car) => (!drivers || isNamed(car, drivers)) && isWanted(heldOf(car), session))
        .map((car) => ({ ...query, driver: car.driver_number, isKeptApart: true }));
    }
    if (!isWanted(whole, session)) return [];
    return field.length > 0 ? field.map((car) => ({ ...query, driver: car.driver_number })) : [query];
  }).filter((queries) => queries.length > 0);
}
