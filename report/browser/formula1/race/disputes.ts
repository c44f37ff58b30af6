import { rowsOf } from "../../data.js";
import { counted, lapTime, number } from "../../format.js";
import { type Child, el } from "../../ui/dom.js";
import type { RaceContext } from "./context.js";
import type { Driver } from "./drivers.js";

/** What the decided result adds for a car that stopped, or whose row breaks a rule. */
interface Remark {
  readonly driver_number: number;
  readonly status: string | null;
  readonly has_doubtful_place: boolean;
  readonly has_doubtful_grid: boolean;
  readonly has_doubtful_points: boolean;
}

interface Dispute {
  readonly driver_number: number;
  readonly measure: string;
  readonly history_value: number;
  readonly f1db_value: number;
}

export type Measure = "position" | "grid_position" | "points" | "race_time_s" | "fastest_lap_s";

export function remarkOn({ page }: RaceContext, { car }: Driver): Remark | undefined {
  return rowsOf<Remark>(page, "remarks").all.find(({ driver_number }) => driver_number === car);
}

/** Why a figure of a driver's result is in doubt: it breaks a rule, or the two sources of official results differ. */
export function resultDoubt(context: RaceContext, driver: Driver, measure: Measure): string | false | undefined {
  const remark = remarkOn(context, driver);
  const brokenRules: Partial<Record<Measure, string | false>> = {
    position:
      remark?.has_doubtful_place && "The source gives this place to another car too, or its times contradict it.",
    grid_position: remark?.has_doubtful_grid && "The source gives this slot to another car too.",
    points: remark?.has_doubtful_points && "These points are not what the place was worth.",
  };
  const dispute = rowsOf<Dispute>(context.page, "disputes").all.find(
    (each) => each.driver_number === driver.car && each.measure === measure,
  );
  const written = measure.endsWith("_s") ? lapTime : number;
  return (
    brokenRules[measure] ||
    (dispute &&
      `The sources differ: ${written(dispute.f1db_value)} by F1DB, ${written(dispute.history_value)} by the history.`)
  );
}

/** The lake's own sentences on what may be wrong in this race. */
export function doubtsList({ page }: RaceContext): Child {
  const doubts = rowsOf<{ doubt: string }>(page, "doubts").all;
  return (
    doubts.length > 0 &&
    el(
      "details",
      "race-doubts",
      el("summary", {}, `${counted(doubts.length, "doubt")} about this race's data`),
      el("ul", {}, ...doubts.map(({ doubt }) => el("li", {}, doubt))),
    )
  );
}
