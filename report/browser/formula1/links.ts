import { type Child, el } from "../ui/dom.js";

type Key = string | number | null | undefined;
type Route = "driver" | "team" | "circuit" | "result" | "race" | "season";

/** For a link that is not text, such as a label in a chart. */
export function addressOf(route: Route, key: string | number): string {
  return `#/${route}/${encodeURIComponent(key)}`;
}

/** Without a key there is no page, and the name stays plain text. */
function linkTo(route: Route): (key: Key, ...name: Child[]) => HTMLElement {
  return (key, ...name) =>
    key == null ? el("span", {}, ...name) : el("a", { class: "name", href: addressOf(route, key) }, ...name);
}

/** By `driver_ref`. */
export const driverLink = linkTo("driver");
/** By `constructor_ref`. */
export const teamLink = linkTo("team");
/** By `circuit_ref`. */
export const circuitLink = linkTo("circuit");
/** A Grand Prix's result, by `race_ref`. */
export const resultLink = linkTo("result");
/** The lap analysis of a race or sprint, by `session_key`. */
export const raceLink = linkTo("race");

export function seasonLink(season: number, name: Child = String(season)): HTMLElement {
  return linkTo("season")(season, name);
}
