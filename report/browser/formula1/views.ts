import { loadPage, rowsOf } from "../data.js";
import type { OwnViews } from "../own-views.js";
import { emptyState } from "../ui/card.js";
import type { View } from "../ui/layout.js";
import { agreementCard } from "./agreement.js";
import { ARCHIVE_ROUTES, openResult } from "./archive/routes.js";
import { coverageCard } from "./coverage.js";
import { doubtsCard } from "./doubts.js";
import { historyView } from "./history/index.js";
import { podiumView } from "./podium/index.js";
import { latestRace, raceView } from "./race/index.js";
import { searchBox } from "./search/box.js";
import { seasonView } from "./season/index.js";
import { site } from "./site.js";

const FIRST_DATA = "`f1lake run` fetches the latest weekend, and `f1lake backfill --season YEAR` a whole season.";

function nothing(title: string, text: string, isMissing: boolean): View {
  return { title, isMissing, content: [emptyState(`${text} ${FIRST_DATA}`)] };
}

async function openRace(key: string | undefined): Promise<View> {
  const race = key ? site.races.find(({ session_key }) => String(session_key) === key) : latestRace(site.races);
  if (race) return raceView(race, await loadPage(`race-${race.session_key}`));
  if (key) return nothing("Races", "This report has no such race.", true);
  // A lake of the history alone has results, though no laps.
  return (await openResult()) ?? nothing("Races", "The lake has no races yet.", false);
}

async function openSeason(key: string | undefined): Promise<View> {
  // The season of the latest race has more to show than a newer one that only the history knows.
  const wanted = key ? Number(key) : latestRace(site.races)?.season;
  const season = site.seasons.find((each) => each === wanted) ?? (key ? undefined : site.seasons.at(-1));
  if (season) return seasonView(season, await loadPage(`season-${season}`));
  return nothing("Season", key ? "This report has no such season." : "The lake has no results yet.", Boolean(key));
}

export const formula1: OwnViews = {
  routes: [
    { id: "race", label: "Races", open: openRace },
    { id: "season", label: "Season", open: openSeason },
    { id: "history", label: "History", open: async () => historyView(await loadPage("history")) },
    ...ARCHIVE_ROUTES,
  ],
  search: searchBox,
  mainModel: podiumView,
  healthCards: (page) => ({
    first: doubtsCard(rowsOf(page, "latest_doubts")),
    wide: coverageCard(page),
    narrow: agreementCard(rowsOf(page, "reconciliation")),
  }),
};
