import type { Page } from "../../../page-data.js";
import { distinct, rowsOf } from "../../data.js";
import { counted, day, lapTime, number } from "../../format.js";
import { select } from "../../ui/controls.js";
import { type Child, el, separated } from "../../ui/dom.js";
import { type Figure, figures, go, notice, row, type View } from "../../ui/layout.js";
import { circuitLink, raceLink, seasonLink } from "../links.js";
import { seasonSelect, stepButtons } from "../race-controls.js";
import { site } from "../site.js";
import { type Finish, gridCard, resultCard, retirementsCard, timeOf } from "./classification.js";
import { driverOf, has, isStart, placeOf, reasonFor, teamOf } from "./entry.js";
import { qualifyingCard } from "./qualifying.js";
import { pageOf } from "./volume.js";
import { abbreviated, raceTitle, seconds } from "./wording.js";

interface GrandPrix {
  readonly race_ref: string;
  readonly season: number;
  readonly round: number;
  readonly race_name: string | null;
  readonly race_date: string | null;
  readonly circuit_ref: string | null;
  readonly circuit_name: string | null;
  readonly is_cancelled: boolean | null;
  readonly gap: string | null;
  readonly previous_ref: string | null;
  readonly next_ref: string | null;
}

/** `key` is a race's ref, or a season for its latest race with a result. */
export function resultView(volume: Page, key: string): View | undefined {
  const calendar = rowsOf<GrandPrix>(volume, "race").all;
  const inSeason = ({ race_ref }: { race_ref: string }): boolean => race_ref.startsWith(`${key}-`);
  const latest = rowsOf<Finish>(volume, "results")
    .all.filter(inSeason)
    .map(({ race_ref }) => race_ref)
    .sort()
    .at(-1);
  const race = calendar.find(({ race_ref }) => race_ref === (latest ?? key)) ?? calendar.find(inSeason);
  if (!race) return undefined;
  const page = pageOf(volume, race.race_ref);
  const finishes = rowsOf<Finish>(page, "results");
  const sides = [gridCard(finishes), retirementsCard(finishes)];
  return {
    title: raceTitle(race.race_ref, race.race_name),
    address: `result/${race.race_ref}`,
    context: separated(
      [
        seasonLink(race.season, `Round ${race.round} of ${race.season}`),
        race.circuit_name && circuitLink(race.circuit_ref, race.circuit_name),
        day(race.race_date),
      ],
      " · ",
    ),
    controls: picker(race, calendar),
    content: [
      finishes.all.length > 0 ? headline(finishes.all) : notice(whyNoResult(race)),
      analysisLinks(race),
      ...rowsOf<{ doubt: string }>(page, "doubts").all.map(({ doubt }) => notice(doubt)),
      resultCard("Result", finishes),
      sides.some(Boolean) && row(...sides),
      qualifyingCard(rowsOf(page, "qualifying")),
      resultCard("Sprint", rowsOf(page, "sprint")),
    ],
  };
}

function whyNoResult({ is_cancelled, gap }: GrandPrix): string {
  if (is_cancelled) return "This Grand Prix was cancelled.";
  return gap
    ? "The lake lacks this race's result. `f1lake status` says which command fetches it."
    : "The lake has no result of this race yet. Once it is over, `f1lake run` fetches it.";
}

function headline(finishes: readonly Finish[]): Child {
  const figure = (label: string, rows: readonly Finish[], detail: (first: Finish) => Child[]): Figure | undefined => {
    const [first] = rows;
    return (
      first && {
        label,
        value: separated(rows.map(driverOf)),
        detail: separated(detail(first), " · "),
        doubt: reasonFor(first, "provisional", label === "Pole" ? "grid" : "place"),
      }
    );
  };
  const cars = (rows: readonly Finish[]): number =>
    distinct(rows.map((each) => each.driver_number ?? each.driver_ref)).length;
  const classified = finishes.filter(placeOf);
  const [winner] = classified;
  return figures(
    figure(
      "Winner",
      finishes.filter((each) => placeOf(each) === 1),
      (first) => [
        teamOf(first),
        first.race_time_ms !== null && timeOf(first),
        has(first, "grand slam") && "grand slam",
      ],
    ),
    figure(
      "Pole",
      finishes.filter((each) => has(each, "pole")),
      (first) => [teamOf(first)],
    ),
    figure(
      "Fastest lap",
      finishes.filter((each) => has(each, "fastest lap")),
      (first) => [first.fastest_lap_ms != null && lapTime(seconds(first.fastest_lap_ms))],
    ),
    winner && {
      label: "Classified",
      value: `${number(cars(classified))} of ${counted(cars(finishes.filter(isStart)), "car")}`,
      detail: winner.laps_completed !== null && `after ${counted(winner.laps_completed, "lap")}`,
      doubt: reasonFor(winner, "provisional"),
    },
  );
}

function analysisLinks({ race_ref }: GrandPrix): Child {
  const sessions = site.races.filter((each) => each.race_ref === race_ref && each.has_laps).toReversed();
  const links = sessions.map(({ session_key, session_name }) =>
    raceLink(session_key, `The ${session_name.toLowerCase()}, lap by lap ›`),
  );
  return links.length > 0 && el("p", "onward", ...links);
}

function picker(race: GrandPrix, calendar: readonly GrandPrix[]): Child[] {
  const routeOf = (key: string | number): string => `result/${key}`;
  const rounds = calendar.filter(({ season }) => season === race.season);
  return [
    seasonSelect(race.season, routeOf),
    select(
      "Race",
      rounds.map(({ race_ref, round, race_name }) => [race_ref, `${round}. ${abbreviated(race_name ?? "Grand Prix")}`]),
      race.race_ref,
      (ref) => go(routeOf(ref)),
    ),
    ...stepButtons(race.previous_ref && routeOf(race.previous_ref), race.next_ref && routeOf(race.next_ref)),
  ];
}
