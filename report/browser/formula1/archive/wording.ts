import { NONE } from "../../format.js";

export interface Span {
  readonly first_season: number | null;
  readonly last_season: number | null;
}

const ORDINALS = new Intl.PluralRules("en", { type: "ordinal" });
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };

export function ordinal(place: number | null): string {
  return place === null ? NONE : `${place}${SUFFIXES[ORDINALS.select(place)] ?? "th"}`;
}

export function years({ first_season: first, last_season: last }: Span): string {
  if (first === null) return "";
  return first === last ? `${first}` : `${first}–${last}`;
}

export function seasonOf(raceRef: string): number {
  return Number(raceRef.split("-")[0]);
}

export function roundOf(raceRef: string): number {
  return Number(raceRef.split("-")[1]);
}

/** "1988 Italian Grand Prix". */
export function raceTitle(raceRef: string, name: string | null): string {
  return `${seasonOf(raceRef)} ${name ?? `round ${roundOf(raceRef)}`}`;
}

export function abbreviated(raceName: string): string {
  return raceName.replace("Grand Prix", "GP");
}

export function seconds(milliseconds: number | null | undefined): number | null {
  return milliseconds == null ? null : milliseconds / 1000;
}
