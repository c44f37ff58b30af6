import type { Page } from "../../../page-data.js";
import { joined } from "../../format.js";
import { emptyState } from "../../ui/card.js";
import { select } from "../../ui/controls.js";
import { figures, go, type View } from "../../ui/layout.js";
import { site } from "../site.js";
import { championshipCard, leaderFigures, readChampionship } from "./championship.js";
import { paceCard } from "./pace.js";
import { teammatesCard } from "./teammates.js";

/** OpenF1 has nothing earlier. */
const FIRST_TIMED_SEASON = 2023;

export function seasonView(season: number, page: Page): View {
  const drivers = readChampionship(page, "drivers");
  const teams = readChampionship(page, "teams");
  const last = drivers.rows.all.at(-1);
  const backfill = `\`f1lake backfill --season ${season}\``;
  const isTimed = season >= FIRST_TIMED_SEASON || site.races.some((race) => race.season === season);
  return {
    title: `${season} season`,
    context:
      last &&
      joined(
        last.is_final_round
          ? `Final standings, after ${last.round} rounds`
          : `After the ${last.race_name ?? "latest race"}`,
        last.is_provisional && "Provisional, from OpenF1's results",
      ),
    controls: [
      select(
        "Season",
        site.seasons.toReversed().map((each) => [String(each), String(each)]),
        String(season),
        (chosen) => go(`season/${chosen}`),
      ),
    ],
    content: [
      figures(...leaderFigures(drivers, teams)),
      championshipCard(
        drivers,
        "Drivers' championship",
        `The lake does not know the points of this season. \`f1lake run\` or ${backfill} fetches them.`,
      ),
      teams.rows.all.length > 0 && championshipCard(teams, "Constructors' championship", ""),
      ...(isTimed
        ? [paceCard(page, backfill), teammatesCard(page, backfill)]
        : [
            emptyState(
              `Race pace and team-mate comparisons need OpenF1's timing, which begins in ${FIRST_TIMED_SEASON}.`,
            ),
          ]),
    ],
  };
}
