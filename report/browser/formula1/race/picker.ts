import type { Race } from "../../../formula1/race.js";
import { distinct } from "../../lists.js";
import { select } from "../../ui/controls.js";
import { button, type Child } from "../../ui/dom.js";
import { go } from "../../ui/layout.js";
import { site } from "../site.js";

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
  const step = (label: string, sign: string, offset: number): HTMLElement => {
    const other = site.races[site.races.indexOf(race) + offset];
    const attributes = { class: "step", "aria-label": label, "aria-disabled": other ? undefined : "true" };
    return button(attributes, () => other && go(`race/${other.session_key}`), sign);
  };
  const seasons = distinct([...site.seasons, ...site.races.map(({ season }) => season)]).sort((a, b) => b - a);
  return [
    select(
      "Season",
      seasons.map((season) => [String(season), String(season)]),
      String(race.season),
      (season) => {
        // A season that OpenF1 does not cover has only its results.
        const latest = latestRace(racesOf(Number(season)));
        go(latest ? `race/${latest.session_key}` : `result/${season}`);
      },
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
