import { numbersIn, runsOf, type Span, spansOf } from "../../charts/runs.js";
import { rowsOf } from "../../data.js";
import { counted } from "../../format.js";
import { type Child, el } from "../../ui/dom.js";
import { doubtMark } from "../../ui/doubt.js";
import { type Drive, hasRetired, type Neutralisation, type RaceContext, withDrivers } from "./context.js";
import { remarkOn, resultDoubt } from "./disputes.js";
import { type Driver, nameLink } from "./drivers.js";
import { outcomeOf, type Penalty, penaltyDoubt, penaltyName } from "./penalties.js";
import { shadeOf } from "./shading.js";

/** One line of a race's story. */
export interface RaceEvent {
  readonly kind: "retirement" | "neutralisation" | "unknown" | "lead" | "penalty" | "finish";
  /** In laps. Infinity is the flag and after. */
  readonly lap: number;
  readonly when: string;
  readonly colour?: string;
  readonly words: readonly Child[];
  /** It stands out from the rest. */
  readonly isKey?: boolean;
}

/** Laps that one driver ended in front, one after another. */
export interface Lead {
  readonly driver: Driver;
  readonly first: number;
  readonly last: number;
}

interface LeadPass {
  readonly lap_number: number;
  readonly passed_driver_number: number;
  readonly kind: string | null;
}

const HOW_LEAD_CHANGED: Readonly<Record<string, (from: Child) => Child[]>> = {
  on_track: (from) => [" passes ", from, " for the lead"],
  start: (from) => [" takes the lead from ", from, " at the restart"],
  pit: (from) => [" takes the lead from ", from, " in the pit stops"],
  incident: (from) => [" takes the lead as ", from, " drops back"],
};

/** Statuses that say no more than that the car stopped. */
const NO_CAUSE = ["Retired", "Not classified", "Did not start"];

const during = ([first, last]: Span): string => (first === last ? `Lap ${first}` : `Laps ${first}–${last}`);

/** In order of lap. Within one, a cause comes before its likely effect. */
export function eventsOf(context: RaceContext): RaceEvent[] {
  return [
    ...context.drives.flatMap((drive) => retirement(context, drive)),
    ...context.neutralisations.all.map(neutralisation),
    ...unknownLead(context).map(
      (span): RaceEvent => ({ kind: "unknown", lap: span[0], when: during(span), words: ["The leader is not known"] }),
    ),
    ...leadsOf(context).flatMap((lead, at, leads) => leadChange(context, lead, leads[at - 1])),
    ...finish(context),
    ...withDrivers(context, rowsOf<Penalty>(context.page, "penalties").all).map(penalty),
  ].sort((a, b) => Number(a.lap > b.lap) - Number(a.lap < b.lap));
}

export function leadsOf(context: RaceContext): Lead[] {
  const led = withDrivers(context, context.laps.all)
    .filter((lap) => lap.running_position === 1)
    .sort((a, b) => a.lap_number - b.lap_number);
  return runsOf(led, (lap, before) => lap.series === before.series && lap.lap_number === before.lap_number + 1).flatMap(
    ([first, ...rest]) =>
      first ? [{ driver: first.series, first: first.lap_number, last: first.lap_number + rest.length }] : [],
  );
}

/** A race without laps has none: its page says so once. */
export function unknownLead(context: RaceContext): Span[] {
  if (!context.race.has_laps) return [];
  const known = leadsOf(context).flatMap(({ first, last }) => numbersIn([first, last]));
  return spansOf(numbersIn([1, context.distance]).filter((lap) => !known.includes(lap)));
}

function leadChange(context: RaceContext, { driver, first }: Lead, before: Lead | undefined): RaceEvent[] {
  if (before?.driver === driver) return [];
  const event = (how: readonly Child[], isKey = true): RaceEvent[] => [
    { kind: "lead", lap: first, when: `Lap ${first}`, colour: driver.colour, words: [nameLink(driver), ...how], isKey },
  ];
  if (first !== (before?.last ?? 0) + 1) return event([" is in the lead by now"]);
  if (!before) return event([leadOfFirstLap(context, driver)]);
  const pass = rowsOf<LeadPass>(context.page, "leadPasses").all.findLast(
    (each) => each.lap_number === first && each.passed_driver_number === before.driver.car,
  );
  const from = nameLink(before.driver);
  return event(HOW_LEAD_CHANGED[pass?.kind ?? ""]?.(from) ?? [" takes the lead from ", from], pass?.kind !== "pit");
}

function leadOfFirstLap({ drives }: RaceContext, leader: Driver): string {
  const slot = drives.find(({ driver }) => driver === leader)?.result.grid_position;
  if (slot === 1) return " leads from pole";
  return slot ? ` takes the lead, having started P${slot}` : " leads the first lap";
}

function neutralisation(period: Neutralisation): RaceEvent {
  const { status, first_lap: lap, last_lap, is_announced } = period;
  const { name, colour } = shadeOf(period);
  const isStart = status === "safety_car" && !is_announced;
  return {
    kind: "neutralisation",
    lap,
    when: last_lap === null ? `From lap ${lap}` : during([lap, last_lap]),
    colour,
    words: [
      isStart ? "The field sets off behind the safety car" : name,
      doubtMark(status === "slow_field" && "Only the lap times show it: race control announced nothing."),
    ],
  };
}

function retirement(context: RaceContext, { driver, result }: Drive): RaceEvent[] {
  const status = remarkOn(context, driver)?.status;
  const cause = status && !NO_CAUSE.includes(status) && el("span", "muted", ` (${status.toLowerCase()})`);
  const event = (lap: number, when: string, what: string): RaceEvent[] => [
    { kind: "retirement", lap, when, colour: driver.colour, words: [nameLink(driver), what, cause] },
  ];
  if (result.result_status === "did not start") return event(0, "Start", " does not start");
  if (!hasRetired(result) || result.laps_completed === null) return [];
  const lap = Math.min(result.laps_completed + 1, context.distance);
  return event(lap, `Lap ${lap}`, " retires");
}

function penalty(given: Penalty & { series: Driver }): RaceEvent {
  const { series: driver, lap_number: lap, kind, reason } = given;
  const outcome = outcomeOf(given);
  return {
    kind: "penalty",
    lap: lap ?? Infinity,
    when: lap === null ? "Result" : `Lap ${lap}`,
    colour: driver.colour,
    words: [
      nameLink(driver),
      kind === "disqualification" ? " is disqualified" : ` gets a ${penaltyName(given)}`,
      doubtMark(penaltyDoubt(given)),
      Boolean(reason ?? outcome) && el("span", "muted", ` (${[reason, outcome].filter(Boolean).join("; ")})`),
    ],
  };
}

function finish(context: RaceContext): RaceEvent[] {
  const [winner, second] = [1, 2].map((place) => context.drives.find(({ result }) => result.position === place));
  if (!winner) return [];
  const onTheRoad = leadsOf(context).find(({ last }) => last === context.distance)?.driver ?? winner.driver;
  const { gap_to_leader_s: seconds, gap_to_leader_laps: laps } = second?.result ?? {};
  const margin = laps ? counted(laps, "lap") : seconds != null && `${seconds.toFixed(3)}\u00a0s`;
  const words = [
    ...(onTheRoad === winner.driver ? [] : [nameLink(onTheRoad), " is first over the line, but "]),
    nameLink(winner.driver),
    " wins",
    doubtMark(resultDoubt(context, winner.driver, "position")),
    ...(second ? [margin && ` by ${margin}`, " from ", nameLink(second.driver)] : []),
  ];
  return [{ kind: "finish", lap: Infinity, when: "Finish", colour: winner.driver.colour, words, isKey: true }];
}
