import type { Race } from "../../../formula1/race.js";
import { select } from "../../ui/controls.js";
import type { Child } from "../../ui/dom.js";
import { go } from "../../ui/layout.js";
import { seasonSelect, stepButtons } from "../race-controls.js";
import { site } from "../site.js";

/** The way to the races of a season whose laps the lake lacks. */
const RESULTS = "results";

/** The latest race with laps, or failing that the latest of all. */
export function latestRace(races: readonly Race[]): Race | undefined {
  return races.findLast((race) => race.has_laps) ?? races.at(-1);
}

export function raceName({ meeting_name, location, session_name, session_key }: Race): string {
  const name = meeting_name ?? location ?? `Session ${session_key}`;
  return session_name === "Race" ? name : `${name}: ${session_name}`;
}

export function racePicker(race: Race): Child[] {
  const racesOf = (season: number): Race[] => site.races.filter((each) => each.season === season);
  const routeOf = (other: Race | undefined): string | undefined => other && `race/${other.session_key}`;
  const at = site.races.indexOf(race);
  const options = racesOf(race.season).map(
    (each) =>
      [
        String(each.session_key),
        `${each.round === null ? "" : `${each.round}. `}${raceName(each).replace("Grand Prix", "GP")}`,
      ] as const,
  );
  return [
    // A season that OpenF1 does not cover has only its results.
    seasonSelect(race.season, (season) => routeOf(latestRace(racesOf(season))) ?? `result/${season}`),
    select("Race", [...options, [RESULTS, "Every race's result…"]], String(race.session_key), (key) =>
      go(key === RESULTS ? `result/${race.season}` : `race/${key}`),
    ),
    ...stepButtons(routeOf(site.races[at - 1]), routeOf(site.races[at + 1])),
  ];
}
