import type { Race } from "../../../formula1/race.js";
import type { Page } from "../../../page-data.js";
import { distinct, rowsOf } from "../../data.js";
import { counted, day, joined, number } from "../../format.js";
import { select } from "../../ui/controls.js";
import { button, type Child, el } from "../../ui/dom.js";
import { go, notice, row, type View } from "../../ui/layout.js";
import { site } from "../site.js";
import { comparisonCard } from "./comparison.js";
import type { RaceContext, Result } from "./context.js";
import { driverSeries } from "./drivers.js";
import { headline } from "./headline.js";
import { gapCard, positionsCard, traceCard } from "./laps.js";
import { leaderboardCard } from "./leaderboard.js";
import { consistencyCard, teamGapCard } from "./pace.js";
import { qualifyingCard } from "./qualifying.js";
import { trackCard } from "./track.js";
import { tyresCard } from "./tyres.js";

/** The latest race with laps, or failing that the latest of all. */
export function latestRace(races: readonly Race[]): Race | undefined {
  return races.findLast((race) => race.has_laps) ?? races.at(-1);
}

export function raceView(race: Race, page: Page): View {
  const results = rowsOf<Result>(page, "leaderboard");
  const context: RaceContext = {
    race,
    page,
    results,
    teams: rowsOf(page, "teams"),
    neutralisations: rowsOf(page, "neutralisations"),
    drivers: driverSeries(results.all),
  };
  const isRun = race.has_laps || race.has_result;
  return {
    title: raceName(race),
    context: joined(race.round !== null && `Round ${race.round}`, race.location, day(race.local_date)),
    controls: racePicker(race),
    content: isRun
      ? [
          headline(context),
          coverageNotice(context),
          leaderboardCard(context),
          row(consistencyCard(context), teamGapCard(context)),
          traceCard(context),
          gapCard(context),
          positionsCard(context),
          tyresCard(context),
          row(qualifyingCard(context), trackCard(context)),
          comparisonCard(context),
        ]
      : [
          notice(
            `The lake has only the qualifying. Once the race is over, \`f1lake run\` or \`f1lake backfill --session ${race.session_key}\` fetches it.`,
          ),
          row(qualifyingCard(context), trackCard(context)),
          comparisonCard(context),
        ],
  };
}

function raceName({ meeting_name, location, session_name, session_key }: Race): string {
  const name = meeting_name ?? location ?? `Session ${session_key}`;
  return session_name === "Race" ? name : `${name}: ${session_name}`;
}

function racePicker(race: Race): Child[] {
  const show = (other: Race | undefined): void => other && go(`race/${other.session_key}`);
  const racesOf = (season: number): Race[] => site.races.filter((each) => each.season === season);
  const step = (label: string, sign: string, offset: number): HTMLElement => {
    const other = site.races[site.races.indexOf(race) + offset];
    const attributes = { class: "step", "aria-label": label, "aria-disabled": other ? undefined : "true" };
    return button(attributes, () => show(other), sign);
  };
  const seasons = distinct(site.races.map(({ season }) => String(season))).reverse();
  return [
    select(
      "Season",
      seasons.map((season) => [season, season]),
      String(race.season),
      (season) => show(latestRace(racesOf(Number(season)))),
    ),
    select(
      "Race",
      racesOf(race.season).map((each) => [
        String(each.session_key),
        `${each.round === null ? "" : `${each.round}. `}${raceName(each).replace("Grand Prix", "GP")}`,
      ]),
      String(race.session_key),
      (key) => go(`race/${key}`),
    ),
    step("Previous race", "‹", -1),
    step("Next race", "›", 1),
  ];
}

/** A stray missing lap gets a quiet line, and more than one in a hundred a warning. */
function coverageNotice({ page, race }: RaceContext): Child {
  const [coverage] = rowsOf<{ laps_held: number; laps_missing: number | null }>(page, "coverage").all;
  if (!race.has_laps || !coverage?.laps_missing) return false;
  const expected = coverage.laps_held + coverage.laps_missing;
  const text = `The lake lacks ${number(coverage.laps_missing)} of this race's ${counted(expected, "lap")}, so fastest laps and pace may be off.`;
  if (coverage.laps_missing <= expected / 100) return el("p", "note", text);
  return notice(`${text} \`f1lake backfill --session ${race.session_key} --force\` asks again.`);
}
