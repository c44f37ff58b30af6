import { NONE, number } from "../../format.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import type { Column } from "../../ui/table.js";
import { driverLink, teamLink } from "../links.js";
import { REASONS } from "./marks.js";
import { wrapped } from "./tables.js";

export interface Entrant {
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly constructor_name: string | null;
}

/** One driver's result in one car. */
export interface Entry extends Entrant {
  readonly race_ref: string;
  readonly grid_position: number | null;
  readonly position_text: string | null;
  readonly points: number | null;
  readonly status: string | null;
  readonly notes: string | null;
  readonly doubts: string | null;
}

type Note = "pole" | "fastest lap" | "grand slam" | "pit lane" | "shared";

const UNPLACED: Readonly<Record<string, readonly [short: string, meaning: string]>> = {
  R: ["Ret", "Retired"],
  D: ["DSQ", "Disqualified"],
  E: ["EX", "Excluded"],
  W: ["DNS", "Did not start"],
  F: ["DNQ", "Did not qualify"],
  N: ["NC", "Not classified"],
};

export const placeOf = ({ position_text }: Entry): number | null => Number(position_text) || null;
export const isRetired = ({ position_text }: Entry): boolean => position_text === "R";
export const isStart = ({ position_text }: Entry): boolean => !["E", "W", "F"].includes(position_text ?? "");
export const has = ({ notes }: Entry, note: Note): boolean => notes?.split(", ").includes(note) ?? false;

export function placeText({ position_text }: Entry): string {
  return UNPLACED[position_text ?? ""]?.[0] ?? position_text ?? NONE;
}

export function reasonFor({ doubts }: Entry, ...kinds: (keyof typeof REASONS)[]): string {
  return kinds.flatMap((kind) => (doubts?.split(", ").includes(kind) ? REASONS[kind] : [])).join(" ");
}

/** The class that colours a result. */
export function outcomeOf(entry: Entry): string {
  const place = placeOf(entry);
  if (place === null) return isStart(entry) ? "out" : "absent";
  const haul = entry.points ? "scored" : "finished";
  return ["won", "second", "third"][place - 1] ?? (entry.points === null ? "" : haul);
}

/** Why the car stopped or did not start. Nothing if it ran to the flag. */
export function causeOf({ status, position_text }: Entry): string | undefined {
  return status && !/^(Finished|Lapped|\+\d+ Laps?)$/.test(status) ? status : UNPLACED[position_text ?? ""]?.[1];
}

export const driverOf = (row: Entrant): HTMLElement => driverLink(row.driver_ref, row.driver_name ?? row.driver_ref);
export const teamOf = (row: Entrant): HTMLElement => teamLink(row.constructor_ref, row.constructor_name ?? NONE);

export const DRIVER: Column<Entrant> = { title: "Driver", cell: (row) => wrapped(driverOf(row), teamOf(row)) };
export const TEAM: Column<Entrant> = { title: "Team", isMinor: true, cell: teamOf };

export const PLACE: Column<Entry> = {
  title: "Pos",
  isNumber: true,
  cell: (entry): Child =>
    doubted(
      el(
        "abbr",
        { class: `place ${outcomeOf(entry)}`, title: UNPLACED[entry.position_text ?? ""]?.[1] },
        placeText(entry),
      ),
      reasonFor(entry, "provisional", "place", "status"),
    ),
};

export const GRID: Column<Entry> = {
  title: "Grid",
  isNumber: true,
  cell: (entry) => doubted(has(entry, "pit lane") ? "Pit" : number(entry.grid_position), reasonFor(entry, "grid")),
};

export const POINTS: Column<Entry> = {
  title: "Pts",
  isNumber: true,
  cell: (entry) =>
    doubted(el("span", entry.points ? "" : "muted", number(entry.points)), reasonFor(entry, "points", "sources")),
};
