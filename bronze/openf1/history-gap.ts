import type { Intake } from "../source.js";
import { endOf, isOver, type Session } from "./calendar.js";
import { appliesTo, GRID_SESSIONS, RESULT_ENDPOINTS } from "./endpoints.js";
import { DAY_MS, pairs, type Situation, type Want } from "./wanted.js";

/** The two sources can date one race a day apart, and races are never closer than a week. */
const SAME_RACE_MS = 3 * DAY_MS;
/** Stewards and appeals change results long after a race, so they are asked for this often until the history has them. */
const LOOK_AGAIN_MS = 7 * DAY_MS;

/** When the last race that the history has a result for was run. Undefined without a history. */
export async function readHistoryEnd(lake: Pick<Intake, "db" | "select">): Promise<number | undefined> {
  const tables = await Promise.all([lake.select("silver.races"), lake.select("silver.results")]).catch(() => undefined);
  if (!tables) return undefined;
  const [races, results] = tables;
  const { day } = await lake.db.row<{ day: string | null }>(
    `select max(race_date) as day from (${races}) where race_id in (select race_id from (${results}))`,
  );
  return day === null ? undefined : Date.parse(day);
}

/** The results, grids and entrants of the races after the history's end; without a history, of the latest season. */
export function wantedForStandings({ calendar, now, holding }: Situation, historyEnd: number | undefined): Want[] {
  const finished = calendar.filter((session) => isOver(session, now));
  const isScoring = ({ session_name }: Session): boolean => session_name in GRID_SESSIONS;
  const season = finished.findLast(isScoring)?.year;
  const isInGap = (session: Session): boolean =>
    historyEnd === undefined ? session.year === season : endOf(session) > historyEnd + SAME_RACE_MS;
  const sessions = finished.filter(
    (session) => isInGap(session) && (isScoring(session) || appliesTo("starting_grid", session.session_name)),
  );
  return pairs(sessions, RESULT_ENDPOINTS).filter(({ endpoint, session }) => {
    const held = holding(endpoint, session.session_key);
    if (!held) return true;
    // A race without its result stops the standings.
    const isHole = endpoint === "session_result" && isScoring(session) && held.current?.row_count === 0;
    return now - held.askedAt >= (isHole ? DAY_MS : LOOK_AGAIN_MS);
  });
}
