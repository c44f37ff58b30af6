import type { Race } from "../../../formula1/race.js";
import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import { day } from "../../format.js";
import type { Child } from "../../ui/dom.js";
import { notice, row, type View } from "../../ui/layout.js";
import { circuitLink, resultLink, seasonLink } from "../links.js";
import { site } from "../site.js";
import { chapters } from "./chapters.js";
import { comparisonCard } from "./comparison.js";
import { type RaceContext, raceContext } from "./context.js";
import { doubtsList } from "./disputes.js";
import { headline } from "./headline.js";
import { gapCard, positionsCard, traceCard } from "./laps.js";
import { leaderboardCard } from "./leaderboard.js";
import { longRunsCard } from "./long-runs.js";
import { missingLapsNotice } from "./missing.js";
import { consistencyCard, teamGapCard } from "./pace.js";
import { passesCards } from "./passes.js";
import { raceName, racePicker } from "./picker.js";
import { qualifyingCard } from "./qualifying.js";
import { pitLossCard, undercutsCard } from "./stops.js";
import { storyCard } from "./story.js";
import { trackCard } from "./track.js";
import { tyresCard } from "./tyres.js";
import { wearCard } from "./wear.js";

export { latestRace } from "./picker.js";

export function raceView(race: Race, page: Page): View {
  const context = raceContext(race, page);
  return {
    title: raceName(race),
    address: `race/${race.session_key}`,
    fileName: `${race.season} ${raceName(race)}`,
    context: whereAndWhen(race),
    controls: racePicker(race),
    names: [{ key: "driver_number", columns: ["driver_code", "driver_name", "team_name"], from: context.results }],
    content: race.has_laps || race.has_result ? afterTheRace(context) : beforeTheRace(context),
  };
}

function whereAndWhen({ season, round, location, local_date, circuit_ref }: Race): Child[] {
  const place = location ? [circuitLink(circuit_ref, location), " · "] : [];
  return [seasonLink(season), round !== null && `, round ${round}`, " · ", ...place, day(local_date)];
}

/** A sprint's result is on its Grand Prix's page, which exists once that has been run. */
function fullResultLink({ race_ref }: Race): Child {
  const isRun = site.races.some(
    (race) => race.race_ref === race_ref && race.session_name === "Race" && race.has_result,
  );
  return race_ref !== null && isRun && resultLink(race_ref, "Full result");
}

/** The story comes first, and then the detail, from the most asked for to the least. */
function afterTheRace(context: RaceContext): Child[] {
  const ifLaps = (cards: () => Child[]): Child[] => (context.race.has_laps ? cards() : []);
  const { contents, cards } = chapters(
    {
      Result: [leaderboardCard(context)],
      "Lap by lap": ifLaps(() => [positionsCard(context), gapCard(context), passesCards(context)]),
      Strategy: [
        tyresCard(context),
        ...ifLaps(() => [undercutsCard(context), wearCard(context), pitLossCard(context)]),
      ],
      Pace: ifLaps(() => [traceCard(context), row(consistencyCard(context), teamGapCard(context))]),
      "Qualifying and practice": [row(qualifyingCard(context), longRunsCard(context))],
      Telemetry: telemetryCards(context),
    },
    fullResultLink(context.race),
  );
  return [headline(context), missingLapsNotice(context), doubtsList(context), contents, storyCard(context), ...cards];
}

function beforeTheRace(context: RaceContext): Child[] {
  return [
    notice(
      `The lake has only the qualifying. Once the race is over, \`f1lake run\` or \`f1lake backfill --session ${context.race.session_key}\` fetches it.`,
    ),
    row(qualifyingCard(context), longRunsCard(context)),
    ...telemetryCards(context),
  ];
}

/** Without any telemetry, one empty card is enough to say so. */
function telemetryCards(context: RaceContext): Child[] {
  const hasTraces = ["traces", "qualifyingTraces"].some((name) => rowsOf(context.page, name).all.length > 0);
  return [trackCard(context), hasTraces && comparisonCard(context)];
}
