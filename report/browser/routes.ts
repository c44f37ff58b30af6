import { loadPage, site } from "./data.js";
import { historyView } from "./formula1/history.js";
import { latestRace, raceView } from "./formula1/race/index.js";
import { seasonView } from "./formula1/season/index.js";
import { chartsView } from "./pages/declared/index.js";
import { healthView } from "./pages/health/index.js";
import { modelView } from "./pages/model/index.js";
import { emptyState } from "./ui/card.js";
import type { View } from "./ui/layout.js";

export interface Route {
  readonly id: string;
  readonly label: string;
  /** `key` is what follows the route's id in the address. */
  open(key: string | undefined): Promise<View>;
}

const FIRST_DATA = "`f1lake run` fetches the latest weekend, and `f1lake backfill --season YEAR` a whole season.";

function nothing(title: string, text: string): View {
  return { title, content: [emptyState(text)] };
}

async function openRace(key: string | undefined): Promise<View> {
  const race = key ? site.races.find(({ session_key }) => String(session_key) === key) : latestRace(site.races);
  if (race) return raceView(race, await loadPage(`race-${race.session_key}`));
  return nothing("Races", `${key ? "This report has no such race." : "The lake has no races yet."} ${FIRST_DATA}`);
}

async function openSeason(key: string | undefined): Promise<View> {
  // The season of the latest race has more to show than a newer one that only the history knows.
  const wanted = key ? Number(key) : latestRace(site.races)?.season;
  const season = site.seasons.find((each) => each === wanted) ?? (key ? undefined : site.seasons.at(-1));
  if (season) return seasonView(season, await loadPage(`season-${season}`));
  return nothing("Season", `${key ? "This report has no such season." : "The lake has no results yet."} ${FIRST_DATA}`);
}

async function openHealth(): Promise<View> {
  const page = await loadPage("health");
  return page.health ? healthView(page, page.health) : nothing("Health", "`f1lake report` writes this page.");
}

const FORMULA1: Route[] = [
  { id: "race", label: "Races", open: openRace },
  { id: "season", label: "Season", open: openSeason },
  { id: "history", label: "History", open: async () => historyView(await loadPage("history")) },
];
const CHARTS: Route = { id: "charts", label: "Charts", open: async () => chartsView(await loadPage("charts")) };

/** The first is the front page. */
export const ROUTES: readonly Route[] = [
  ...(site.isFormula1 ? FORMULA1 : []),
  ...(site.files.charts ? [CHARTS] : []),
  { id: "model", label: site.isFormula1 ? "Model" : "Models", open: async () => modelView(await loadPage("model")) },
  { id: "health", label: "Health", open: openHealth },
];
