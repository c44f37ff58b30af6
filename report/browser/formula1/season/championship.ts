import type { Page } from "../../../page-data.js";
import { paletteSeries, type Series } from "../../charts/series.js";
import { NEUTRAL, teamColour } from "../../colour.js";
import { distinct, groupBy, type Rows, rowsOf } from "../../data.js";
import { PROVISIONAL } from "../archive/marks.js";
import { addressOf, driverLink, teamLink } from "../links.js";
import type { Round } from "./calendar.js";
import { shortNames } from "./short-names.js";

export type Kind = "drivers" | "teams";

/** What is optional is unknown when the points are only added up from the sessions in the lake. */
export interface Standing {
  readonly ref: string;
  readonly name: string | null;
  readonly driver_code?: string | null;
  readonly constructor_ref?: string | null;
  readonly team_name?: string | null;
  readonly team_colour: string | null;
  readonly round: number | null;
  readonly race_name: string | null;
  readonly position?: number | null;
  readonly points: number | null;
  readonly points_scored?: number | null;
  readonly derived_points?: number | null;
  readonly wins: number | null;
  readonly podiums?: number | null;
  readonly points_available?: number | null;
  readonly can_win_title?: boolean | null;
  readonly has_clinched_title?: boolean | null;
  readonly is_excluded?: boolean | null;
  readonly differs_from_results?: boolean | null;
  readonly is_final_round?: boolean | null;
  readonly is_after_sprint?: boolean | null;
  readonly is_provisional: boolean | null;
}

export interface RoundStanding
  extends Pick<Standing, "ref" | "position" | "can_win_title" | "has_clinched_title" | "differs_from_results"> {
  readonly round: number;
  readonly race_name?: string | null;
  readonly points: number;
}

export interface Odds {
  readonly round: number;
  readonly ref: string;
  readonly title_probability: number;
}

export interface Competitor extends Standing {
  readonly name: string;
  readonly series: Series;
  /** Empty for those who never scored. */
  readonly rounds: readonly RoundStanding[];
  /** Only while there was a chance. */
  readonly odds: readonly Odds[];
}

export interface Championship {
  readonly kind: Kind;
  readonly whose: "Drivers'" | "Constructors'";
  /** False when the points are only added up from the sessions in the lake. */
  readonly isOfficial: boolean;
  /** In order of the latest standings, with the excluded last. */
  readonly competitors: readonly Competitor[];
  readonly calendar: readonly Round[];
  /** Why all its points are partial or provisional. */
  readonly doubt: string | undefined;
  readonly data: { standings: Rows<Standing>; rounds: Rows<RoundStanding>; odds: Rows<Odds> };
  link(competitor: Competitor): HTMLElement;
}

export function readChampionship(page: Page, kind: Kind, calendar: readonly Round[]): Championship {
  const official = rowsOf<Standing>(page, kind);
  const isOfficial = official.all.length > 0;
  const held = rowsOf<Standing & RoundStanding>(page, `${kind}Held`);
  const data = {
    standings: isOfficial ? official : held,
    rounds: isOfficial ? rowsOf<RoundStanding>(page, `${kind}ByRound`) : held,
    odds: rowsOf<Odds>(page, `${kind}Odds`),
  };
  const standings = isOfficial ? official.all : held.all.filter(({ round }) => round === held.all.at(-1)?.round);
  const rounds = groupBy(data.rounds.all, ({ ref }) => ref);
  const odds = groupBy(data.odds.all, ({ ref }) => ref);
  const labelOf = kind === "drivers" ? driverLabels(standings.filter(({ ref }) => rounds.has(ref))) : nameOf;
  const competitors = standings.map((standing, at) => ({
    ...standing,
    name: nameOf(standing),
    series: {
      ...seriesOf(standing, labelOf(standing), standings.slice(0, at)),
      href: addressOf(kind === "drivers" ? "driver" : "team", standing.ref),
    },
    rounds: rounds.get(standing.ref) ?? [],
    odds: odds.get(standing.ref) ?? [],
  }));
  return {
    kind,
    whose: kind === "drivers" ? "Drivers'" : "Constructors'",
    isOfficial,
    competitors,
    calendar,
    doubt: isOfficial ? doubtOf(standings, calendar) : PARTIAL,
    data,
    link: ({ ref, name }) => (kind === "drivers" ? driverLink : teamLink)(ref, name),
  };
}

/** Why this competitor's points are disputed. */
export function dispute({ differs_from_results, derived_points }: Standing): string | false {
  const derived = derived_points == null ? "" : ` The results give ${derived_points} points.`;
  return Boolean(differs_from_results) && `The published points or wins are not those of the results.${derived}`;
}

const PARTIAL =
  "Partial: these points are added up from the races in the lake, which are not all. `f1lake run` fetches the rest.";

function doubtOf(standings: readonly Standing[], calendar: readonly Round[]): string | undefined {
  const gap = calendar.find(({ round, gap }) => gap && round > (standings[0]?.round ?? 0));
  if (gap)
    return `Partial: the standings stop before the ${gap.race_name}, as ${gap.gap}. \`f1lake status\` says what to fetch.`;
  return standings.some(({ is_provisional }) => is_provisional) ? PROVISIONAL : undefined;
}

const nameOf = ({ name, ref }: Standing): string => name ?? ref;

/** Codes if everyone has their own, as from about 2005. */
function driverLabels(drivers: readonly Standing[]): (driver: Standing) => string {
  const hasCodes = distinct(drivers.flatMap(({ driver_code }) => driver_code ?? [])).length === drivers.length;
  const shortName = shortNames(drivers.map(nameOf));
  return (driver) => (hasCodes && driver.driver_code) || shortName(nameOf(driver));
}

function seriesOf(standing: Standing, label: string, ahead: readonly Standing[]): Series {
  const name = nameOf(standing);
  if (standing.is_excluded) return { name, label: `EX ${label}`, colour: NEUTRAL, isSecond: true };
  if (!standing.team_colour) return paletteSeries(name, label, ahead.length);
  const isSecond = ahead.some(({ team_colour }) => team_colour === standing.team_colour);
  return { name, label, colour: teamColour(standing.team_colour), isSecond };
}
