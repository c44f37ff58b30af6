import { groupBy, type Rows } from "../../data.js";
import { counted, gap, lapTime, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { type Column, table } from "../../ui/table.js";
import {
  causeOf,
  DRIVER,
  driverOf,
  type Entry,
  GRID,
  has,
  isRetired,
  PLACE,
  POINTS,
  placeOf,
  reasonFor,
  TEAM,
} from "./entry.js";

import { metered, wrapped } from "./tables.js";
import { seconds } from "./wording.js";

/** A row of a Grand Prix's or a sprint's result. */
export interface Finish extends Entry {
  readonly driver_number: number | null;
  readonly laps_completed: number | null;
  readonly race_time_ms: number | null;
  readonly gap_to_winner_ms: number | null;
  readonly gap_to_winner_laps: number | null;
  readonly engine_name?: string | null;
  readonly fastest_lap_ms?: number | null;
}

/** The winner's time, another's gap, or why there is neither. */
export function timeOf(finish: Finish): string {
  const [place, cause] = [placeOf(finish), causeOf(finish)];
  if (place === null) return cause ?? NONE;
  if (place === 1) return lapTime(seconds(finish.race_time_ms));
  if (finish.gap_to_winner_laps) return `+${counted(finish.gap_to_winner_laps, "lap")}${cause ? ` (${cause})` : ""}`;
  return cause ?? gap(seconds(finish.gap_to_winner_ms));
}

function placesGained(finish: Finish): Child {
  const place = placeOf(finish);
  const gained = place !== null && finish.grid_position !== null ? finish.grid_position - place : 0;
  return (
    gained !== 0 && el("span", `change ${gained > 0 ? "up" : "down"}`, `${gained > 0 ? "▲" : "▼"} ${Math.abs(gained)}`)
  );
}

function bestLap(finish: Finish): Child {
  const time = lapTime(seconds(finish.fastest_lap_ms));
  return has(finish, "fastest lap") ? el("mark", {}, time) : time;
}

export function resultCard(title: string, finishes: Rows<Finish>): Child {
  if (finishes.all.length === 0) return false;
  const ifAny = (key: keyof Finish, column: Column<Finish>): Column<Finish>[] =>
    finishes.all.some((finish) => finish[key] != null) ? [column] : [];
  return card({
    title,
    about: finishes.all.some((finish) => has(finish, "shared"))
      ? "Drivers who shared a car each have its grid slot and result."
      : undefined,
    data: [finishes],
    draw: () =>
      table<Finish>(title, finishes.all, [
        PLACE,
        DRIVER,
        { title: "No.", isNumber: true, isMinor: true, cell: (finish) => number(finish.driver_number) },
        TEAM,
        ...ifAny("engine_name", { title: "Engine", isMinor: true, cell: (finish) => finish.engine_name ?? NONE }),
        GRID,
        ...ifAny("grid_position", { title: "Gain", isMinor: true, cell: placesGained }),
        { title: "Laps", isNumber: true, isMinor: true, cell: (finish) => number(finish.laps_completed) },
        { title: "Time", isNumber: true, cell: (finish) => el("span", causeOf(finish) ? "cause" : "", timeOf(finish)) },
        ...ifAny("fastest_lap_ms", { title: "Best lap", isNumber: true, isMinor: true, cell: bestLap }),
        POINTS,
      ]),
  });
}

export function gridCard(finishes: Rows<Finish>): Child {
  const placed = finishes.all.filter(({ grid_position }) => grid_position !== null);
  if (placed.length === 0) return false;
  const slots = [...groupBy(placed, ({ grid_position }) => grid_position ?? 0)].sort(([a], [b]) => a - b);
  const fromPitLane = finishes.all.filter((finish) => has(finish, "pit lane"));
  const box = (name: string, cars: readonly Finish[], side = ""): HTMLElement =>
    el(
      "li",
      side,
      el("span", "slot", name),
      el("span", {}, ...cars.map((car) => el("span", "car", doubted(driverOf(car), reasonFor(car, "grid"))))),
    );
  return card({
    title: "Starting grid",
    about: "In order of slots, and not as the rows stood on the track.",
    data: [finishes],
    draw: () =>
      el(
        "ol",
        "starting-grid",
        ...slots.map(([slot, cars]) => box(String(slot), cars, slot % 2 ? "odd" : "even")),
        fromPitLane.length > 0 && box("Pit", fromPitLane, "pit-lane"),
      ),
  });
}

export function retirementsCard(finishes: Rows<Finish>): Child {
  // A car that stops late is still classified.
  const hasStopped = (finish: Finish): boolean => isRetired(finish) || Boolean(placeOf(finish) && causeOf(finish));
  const retired = finishes.all.filter(hasStopped).reverse();
  if (retired.length === 0) return false;
  const distance = Math.max(...finishes.all.map(({ laps_completed }) => laps_completed ?? 0));
  const laps = ({ laps_completed }: Finish): Child =>
    metered(number(laps_completed), laps_completed === null ? null : laps_completed / (distance || 1));
  return card({
    title: "Retirements",
    about: distance > 0 ? `Laps completed, of the race's ${distance}.` : undefined,
    data: [finishes],
    draw: () =>
      table<Finish>("Retirements", retired, [
        DRIVER,
        { title: "Laps", cell: laps },
        { title: "Cause", cell: (finish) => wrapped(doubted(causeOf(finish), reasonFor(finish, "provisional"))) },
      ]),
  });
}
