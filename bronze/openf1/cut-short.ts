import type { Database } from "../../lake/duckdb/database.js";
import type { TableName } from "../../schemas/declare/table.js";
import type { Session } from "./calendar.js";
import { GRID_SESSIONS } from "./endpoints.js";
import type { Memory } from "./memory.js";

// With a smaller share of its laps, the feed was read before it had caught up. A race can lack a lap of every car for
// good. In other sessions the two counts agree, or nearly.
const LEAST_SHARE_IN_RACES = 0.9;
const LEAST_SHARE_ELSEWHERE = 0.98;

/** Gives the test of whether a session's laps fall well short of those that its result credits. */
export async function findCutShort(
  db: Database,
  select: (table: TableName) => Promise<string>,
  memory: Memory,
): Promise<(session: Session) => boolean> {
  const results = await db.rows<{ session_key: number; laps: number | null }>(
    `select session_key, sum(number_of_laps) as laps from (${await select("bronze.raw_session_result")}) group by all`,
  );
  const credited = new Map(results.map(({ session_key, laps }) => [session_key, laps ?? 0]));
  return ({ session_key, session_name }) => {
    const held = memory.holding("laps", session_key)?.current?.row_count ?? 0;
    const least = session_name in GRID_SESSIONS ? LEAST_SHARE_IN_RACES : LEAST_SHARE_ELSEWHERE;
    return held > 0 && held < least * (credited.get(session_key) ?? 0);
  };
}
