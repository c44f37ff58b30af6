import { distinct } from "../lists.js";
import { select } from "../ui/controls.js";
import { button } from "../ui/dom.js";
import { go } from "../ui/layout.js";
import { site } from "./site.js";

/** Every season that has laps or results. `routeOf` says where each one leads. */
export function seasonSelect(current: number, routeOf: (season: number) => string): HTMLElement {
  const seasons = distinct([current, ...site.seasons, ...site.races.map(({ season }) => season)]).sort((a, b) => b - a);
  return select(
    "Season",
    seasons.map((season) => [String(season), String(season)]),
    String(current),
    (season) => go(routeOf(Number(season))),
  );
}

/** Each is given its route, or nothing at the end of the list. */
export function stepButtons(previous: string | null | undefined, next: string | null | undefined): HTMLElement[] {
  const step = (label: string, sign: string, route: typeof next): HTMLElement =>
    button(
      { class: "step", "aria-label": label, "aria-disabled": route ? undefined : "true" },
      () => route && go(route),
      sign,
    );
  return [step("Previous race", "‹", previous), step("Next race", "›", next)];
}
