import type { Page } from "../../../page-data.js";
import { rowsOf } from "../../data.js";
import { counted, joined } from "../../format.js";
import { select } from "../../ui/controls.js";
import { el } from "../../ui/dom.js";
import { go, row, type View } from "../../ui/layout.js";
import { ratingsCard } from "../podium/ratings.js";
import { site } from "../site.js";
import { calendarCard, type Round } from "./calendar.js";
import { type Championship, readChampionship } from "./championship.js";
import { leaderFigures } from "./leaders.js";
import { paceCard } from "./pace.js";
import { progressCard } from "./progress.js";
import { exclusionNotices, type Rules, scoringNotes } from "./rulings.js";
import { standingsCard } from "./standings.js";
import { teammatesCard } from "./teammates.js";
import { titleRaceCard } from "./title-race.js";

/** OpenF1 has nothing earlier. */
const FIRST_TIMED_SEASON = 2023;

export function seasonView(season: number, page: Page): View {
  const calendar = rowsOf<Round>(page, "calendar");
  const rules = rowsOf<Rules>(page, "rules").all;
  const drivers = readChampionship(page, "drivers", calendar.all);
  const teams = readChampionship(page, "teams", calendar.all);
  const backfill = `\`f1lake backfill --season ${season}\``;
  const isTimed = season >= FIRST_TIMED_SEASON || site.races.some((race) => race.season === season);
  const noPoints = `The lake does not know the points of this season. \`f1lake run\` or ${backfill} fetches them.`;
  const beside = [
    titleRaceCard(drivers, teams),
    teams.competitors.length > 0 && standingsCard(teams, scoringNotes(teams, rules)),
  ];
  return {
    title: `${season} season`,
    address: `season/${season}`,
    context: extentOf(drivers),
    controls: [
      select(
        "Season",
        site.seasons.toReversed().map((each) => [String(each), String(each)]),
        String(season),
        (chosen) => go(`season/${chosen}`),
      ),
    ],
    content: [
      leaderFigures(drivers, teams),
      ...[drivers, teams].flatMap(exclusionNotices),
      el(
        "div",
        "standings",
        standingsCard(drivers, scoringNotes(drivers, rules), noPoints),
        el("div", "stack", ...beside),
      ),
      progressCard(drivers),
      progressCard(teams),
      calendarCard(calendar),
      row(teammatesCard(page, drivers, backfill), ratingsCard(page)),
      isTimed && paceCard(page, backfill),
    ],
  };
}

function extentOf({ competitors: [leader], isOfficial, calendar }: Championship): string | undefined {
  if (!leader?.round) return undefined;
  const race = `the ${leader.race_name ?? "latest race"}`;
  return joined(
    leader.is_final_round && !leader.is_after_sprint
      ? `Final standings, after ${counted(leader.round, "round")}`
      : `After ${leader.is_after_sprint ? `the sprint of ${race}` : race}`,
    isOfficial && !leader.is_final_round && `Round ${leader.round} of ${calendar.at(-1)?.round}`,
    leader.is_provisional && "Provisional, from OpenF1's results",
  );
}
