// Every figure here is the lake's own: stored forecasts against what then happened.
import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import { counted, share } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { chance } from "./chance.js";
import { STAGE_NAMES, type Stage } from "./next-race.js";

interface Span {
  /** No setting was chosen on these seasons. Such rows come first. */
  readonly is_after_tuning: boolean;
  readonly first_season: number;
  readonly last_season: number;
}

interface RaceRecord extends Span {
  readonly stage: Stage;
  readonly races: number;
  readonly favourite_wins: number;
  readonly favourite_given: number;
  readonly rule_of_thumb_wins: number;
  readonly podium_places_named: number;
}

interface TitleRecord extends Span {
  readonly titles: number;
  /** Forecasts of 80 to 99%. */
  readonly strong_favourites: number;
  readonly given: number | null;
  readonly took_title: number | null;
  /** The least that a champion was ever given. */
  readonly longest_odds: number;
  readonly outsider: string;
  readonly outsider_season: number;
  readonly outsider_round: number;
}

const RULES_OF_THUMB = { before_qualifying: "the last race's winner", after_qualifying: "the driver on pole" };
/** A smaller difference between the chances given and what came true is not called a fault. */
const FAIR_WITHIN = 0.05;
const FEW_RACES = 20;

export function trustCard(page: Page): Child {
  const races = rowsOf<RaceRecord>(page, "raceRecord");
  const titles = rowsOf<TitleRecord>(page, "titleRecord");
  const [latest] = races.all;
  if (!latest) return false;
  const stages = races.all.filter(({ is_after_tuning }) => is_after_tuning === latest.is_after_tuning);
  const tuning = latest.is_after_tuning
    ? "The model's settings were chosen on earlier seasons."
    : "The model's settings were chosen on these seasons, which flatters it.";
  return card({
    title: "How far to trust the forecasts",
    about: `Each forecast of ${seasons(latest)} used only what was known at the time. ${tuning}`,
    data: [races, titles],
    doubt:
      latest.races < FEW_RACES &&
      `The lake can judge only ${counted(latest.races, "race")}, which is too few to rely on.`,
    draw: () => [...stages.map(raceVerdict), titleVerdict(titles.all)],
  });
}

function seasons({ first_season: first, last_season: last }: Span): string {
  return first === last ? String(first) : `${first} to ${last}`;
}

function verdict(given: number, cameTrue: number): string {
  if (Math.abs(given - cameTrue) <= FAIR_WITHIN) return "about right";
  return given > cameTrue ? "too sure" : "too cautious";
}

function paragraph(lead: string, ...sentences: (string | false | undefined)[]): HTMLElement {
  return el("p", {}, el("strong", {}, lead), ` ${sentences.filter(Boolean).join(" ")}`);
}

function raceVerdict(record: RaceRecord): HTMLElement {
  const { stage, races, favourite_wins: wins, favourite_given: given } = record;
  const comparison = ["did better", "did as well", "did worse"][Math.sign(wins - record.rule_of_thumb_wins) + 1];
  return paragraph(
    `${STAGE_NAMES[stage]}, the favourite won ${share(wins / races)} of the time.`,
    `That is ${wins} of ${counted(races, "race")}.`,
    `Simply picking ${RULES_OF_THUMB[stage]} ${comparison}, with ${record.rule_of_thumb_wins}.`,
    `The favourite was given ${share(given)} on average, which was ${verdict(given, wins / races)}.`,
    `The three likeliest for the podium took ${share(record.podium_places_named)} of its places.`,
  );
}

function titleVerdict([latest, earlier]: readonly TitleRecord[]): HTMLElement {
  if (latest?.given == null || latest.took_title === null) {
    return paragraph("The title odds are untested.", "The lake has too few finished seasons to judge them by.");
  }
  return paragraph(
    `The title odds of ${seasons(latest)} were ${verdict(latest.given, latest.took_title)}.`,
    `Strong favourites were given ${share(latest.given)} on average, and took the title ${share(latest.took_title)} of the time.`,
    latest.longest_odds < 0.1 &&
      `${latest.outsider} won in ${latest.outsider_season}, having been given ${chance(latest.longest_odds)} after round ${latest.outsider_round}.`,
    "The model does not see upgrades coming.",
    `This rests on only ${counted(latest.titles, "title")}.`,
    earlier?.given != null &&
      earlier.took_title !== null &&
      `Those of ${seasons(earlier)} were ${verdict(earlier.given, earlier.took_title)}: ${share(earlier.given)} given, and ${share(earlier.took_title)} taken.`,
  );
}
