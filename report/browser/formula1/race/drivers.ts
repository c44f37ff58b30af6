import type { Series } from "../../charts/series.js";
import { teamColour } from "../../colour.js";
import { NONE } from "../../format.js";
import { type Child, el } from "../../ui/dom.js";
import { named } from "../../ui/layout.js";
import { addressOf, driverLink } from "../links.js";

export interface DriverRow {
  readonly driver_number: number;
  readonly driver_name: string | null;
  readonly driver_code: string | null;
  readonly driver_ref: string | null;
  readonly team_name: string | null;
  readonly team_colour: string | null;
}

export interface Driver extends Series {
  readonly car: number;
  readonly ref: string | null;
  /** For their label in a chart. */
  readonly href: string | undefined;
}

/** By car number, in the order of `rows`. The higher number in a team is its second, whatever the result. */
export function driverSeries(rows: readonly DriverRow[]): Map<number, Driver> {
  return new Map(
    rows.map(({ driver_number, driver_name, driver_code, driver_ref, team_colour }) => [
      driver_number,
      {
        car: driver_number,
        ref: driver_ref,
        href: driver_ref === null ? undefined : addressOf("driver", driver_ref),
        name: driver_name ?? `Car ${driver_number}`,
        label: driver_code ?? `#${driver_number}`,
        colour: teamColour(team_colour),
        isSecond: rows.some((other) => other.team_colour === team_colour && other.driver_number < driver_number),
      },
    ]),
  );
}

export function nameLink({ ref, name }: Driver): HTMLElement {
  return driverLink(ref, name);
}

export function codeLink({ ref, name, label }: Driver): HTMLElement {
  return Object.assign(driverLink(ref, label), { title: name });
}

/** For a table with two drivers in a row: the name, or on a phone the code. */
export function driverCell(driver: Driver | undefined, aside?: string): Child {
  if (!driver) return NONE;
  return named(
    driver.colour,
    driverLink(driver.ref, el("span", "minor", driver.name), el("span", "driver-code", driver.label)),
    aside && el("span", "muted", aside),
  );
}
