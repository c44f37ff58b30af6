import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import { counted, joined } from "../../format.js";
import { raceTitle, seasonOf, years } from "../archive/wording.js";
import { addressOf } from "../links.js";
import { site } from "../site.js";
import { type Findable, wordsOf } from "./rank.js";

export interface SearchEntry extends Findable {
  readonly kind: "Driver" | "Team" | "Circuit" | "Season" | "Race";
  readonly title: string;
  /** What tells it from a namesake. */
  readonly detail: string;
  readonly href: string;
}

interface Listed {
  readonly ref: string;
  readonly name: string | null;
  readonly first_season: number;
  readonly last_season: number;
}

interface Competitor extends Listed {
  readonly nationality: string | null;
  readonly starts: number;
  readonly wins: number;
  readonly code?: string | null;
}

interface Circuit extends Listed {
  readonly location: string | null;
  readonly country: string | null;
  readonly races: number;
}

interface Race extends Pick<Listed, "ref" | "name"> {
  readonly circuit_ref: string | null;
  readonly winner: string | null;
}

const MOST_FAME = 2;
/** A win, or a race held, brings the fame of this many starts. */
const STARTS_PER_WIN = 10;
/** Fame grows with the logarithm of the starts, up to this many. */
const GREATEST_STARTS = 2000;

/** What fans call the countries that the sources abbreviate. */
const COUNTRY_NAMES: Readonly<Record<string, string>> = {
  UK: "United Kingdom Great Britain England",
  USA: "United States US America",
  UAE: "United Arab Emirates",
  Netherlands: "Holland",
};

function fameOf(starts: number): number {
  return MOST_FAME * Math.min(1, Math.log1p(starts) / Math.log1p(GREATEST_STARTS));
}

function placeWords({ location, country }: Circuit): string[] {
  return wordsOf(location, country, COUNTRY_NAMES[country ?? ""]);
}

export function searchEntries(index: Page): SearchEntry[] {
  const circuits = new Map(rowsOf<Circuit>(index, "circuits").all.map((circuit) => [circuit.ref, circuit]));
  return [
    ...rowsOf<Competitor>(index, "drivers").all.map((driver) => competitorEntry("Driver", driver)),
    ...rowsOf<Competitor>(index, "teams").all.map((team) => competitorEntry("Team", team)),
    ...[...circuits.values()].map(circuitEntry),
    ...site.seasons.toReversed().map(seasonEntry),
    ...rowsOf<Race>(index, "races").all.map((race) => raceEntry(race, circuits.get(race.circuit_ref ?? ""))),
  ];
}

function competitorEntry(kind: "Driver" | "Team", competitor: Competitor): SearchEntry {
  const { ref, name, nationality, starts, wins, code } = competitor;
  const words = wordsOf(name ?? ref);
  return {
    kind,
    title: name ?? ref,
    detail: joined(nationality, years(competitor)),
    href: addressOf(kind === "Driver" ? "driver" : "team", ref),
    // The last two words as one: "redbull", "devries".
    names: [...words, words.slice(-2).join("")],
    related: wordsOf(ref, code, nationality, kind),
    seasons: [competitor.first_season, competitor.last_season],
    fame: fameOf(starts + STARTS_PER_WIN * wins),
  };
}

function circuitEntry(circuit: Circuit): SearchEntry {
  const { ref, name, location, country, races } = circuit;
  return {
    kind: "Circuit",
    title: name ?? ref,
    detail: joined([location, country].filter(Boolean).join(", "), races > 1 ? years(circuit) : counted(races, "race")),
    href: addressOf("circuit", ref),
    names: wordsOf(name, ref, location),
    related: [...placeWords(circuit), "circuit", "track"],
    seasons: [circuit.first_season, circuit.last_season],
    fame: fameOf(STARTS_PER_WIN * races),
  };
}

function seasonEntry(season: number): SearchEntry {
  return {
    kind: "Season",
    title: `${season} season`,
    detail: "Standings",
    href: addressOf("season", season),
    names: wordsOf(`${season} season standings championship`),
    related: [],
    seasons: [season, season],
    fame: MOST_FAME,
  };
}

function raceEntry({ ref, name, winner }: Race, circuit: Circuit | undefined): SearchEntry {
  const season = seasonOf(ref);
  // "Italy" means the Italian Grand Prix before San Marino's.
  const isNational = name?.slice(0, 2) === circuit?.country?.slice(0, 2);
  return {
    kind: "Race",
    title: raceTitle(ref, name),
    detail: joined(circuit?.location ?? circuit?.name, winner ? `won by ${winner}` : "no result"),
    href: addressOf("result", ref),
    names: wordsOf(raceTitle(ref, name), "GP", circuit?.ref, circuit?.location, isNational ? circuit?.country : null),
    related: [
      ...wordsOf(circuit?.name, winner, "race", String(season).slice(2)),
      ...(circuit ? placeWords(circuit) : []),
    ],
    seasons: [season, season],
    // Enough to put the latest result first, and too little to pass a circuit.
    fame: winner ? season / 10_000 : 0,
  };
}
