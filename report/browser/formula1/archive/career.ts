import { distinct, groupBy, type Rows, total } from "../../data.js";
import { counted, NONE, number, share } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el, separated } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { type Figure, figures } from "../../ui/layout.js";
import { resultLink, seasonLink } from "../links.js";
import { placeOf } from "./entry.js";
import { doubtOf, type Marked } from "./marks.js";
import type { Partner, Result } from "./races.js";
import { longTable, tally, wrapped } from "./tables.js";
import { abbreviated, ordinal, raceTitle, type Span, seasonOf } from "./wording.js";

type Tallies = Readonly<Record<"starts" | "wins" | "podiums" | "poles" | "fastest_laps", number | null>>;

/** A driver's or a team's. Its tallies are null until it has entered a Grand Prix. */
export interface Career extends Tallies, Span, Marked {
  readonly name: string;
  readonly nationality: string | null;
  readonly titles: number | null;
  readonly entries: number | null;
  readonly wins_rank: number | null;
  readonly points_scored: number | null;
  readonly best_position: number | null;
  readonly birth_date?: string | null;
  readonly grand_slams?: number | null;
}

export interface Season extends Tallies, Marked {
  readonly season: number;
  readonly championship_position: number | null;
  readonly championship_points: number | null;
  readonly is_champion: boolean | null;
  readonly is_excluded: boolean | null;
  readonly differs_from_results: boolean | null;
}

const NAMED_PARTNERS = 4;
const UNKNOWN = "Not known for every race";

export function careerFigures(career: Career, seasons: readonly Season[], results: readonly Result[]): Child {
  const { starts, entries, wins, wins_rank, best_position, poles, fastest_laps, grand_slams, points_scored } = career;
  const doubt = doubtOf(career);
  const figure = (label: string, value: number | null, detail?: Figure["detail"]): Figure =>
    value === null ? { label, value: NONE, detail: UNKNOWN } : { label, value: number(value), detail, doubt };
  const best = results.find((result) => best_position !== null && placeOf(result) === best_position);
  const bestLink = best && resultLink(best.race_ref, abbreviated(raceTitle(best.race_ref, best.race_name)));
  const rank = `${ordinal(wins_rank)} of all time`;
  const winsDetail = wins === 1 ? bestLink : !career.is_partial && rank;
  return figures(
    career.titles
      ? figure("Titles", career.titles, seasonLinks(seasons.filter(({ is_champion }) => is_champion)))
      : bestSeason(seasons, doubt),
    figure("Starts", starts, entries !== starts && `of ${counted(entries ?? 0, "entry", "entries")}`),
    wins || !best
      ? figure("Wins", wins, Boolean(wins) && winsDetail)
      : { label: "Best finish", value: ordinal(best_position), detail: bestLink, doubt },
    figure("Podiums", career.podiums),
    figure("Poles", poles, starts && poles ? `${share(poles / starts, 1)} of starts` : undefined),
    figure("Fastest laps", fastest_laps, grand_slams ? counted(grand_slams, "grand slam") : undefined),
    figure("Points", points_scored, Boolean(points_scored) && "As scored at the time"),
  );
}

function seasonLinks(seasons: readonly Season[]): Child[] {
  return separated(seasons.map(({ season }) => seasonLink(season)));
}

function bestSeason(seasons: readonly Season[], doubt: string): Figure | undefined {
  const place = Math.min(...seasons.flatMap(({ championship_position }) => championship_position ?? []));
  const best = seasons.filter(({ championship_position }) => championship_position === place);
  if (best.length === 0) return undefined;
  const isOpen = best.every(({ is_partial }) => is_partial);
  return {
    label: "Best season",
    value: ordinal(place),
    detail: seasonLinks(best),
    doubt: isOpen ? seasonDoubt({ is_partial: true }) : doubt,
  };
}

function seasonDoubt(season: Marked): string {
  return doubtOf(season, "Partial: the season is not over, or the lake lacks some of it.");
}

export function seasonsCard(seasons: Rows<Season>, results: Rows<Result>, partner: Partner): HTMLElement {
  const bySeason = groupBy(results.all, ({ race_ref }) => seasonOf(race_ref));
  const pointsOf = (raced: readonly Result[]): number => total(raced.map(({ points }) => points ?? 0));
  const partners = ({ season }: Season): Child => {
    const most = [...groupBy(bySeason.get(season) ?? [], partner.refOf).values()].sort(
      (a, b) => pointsOf(b) - pointsOf(a) || b.length - a.length,
    );
    const links = most.slice(0, NAMED_PARTNERS).map(([first]) => first && partner.link(first));
    return wrapped([...separated(links), most.length > links.length && ` and ${most.length - links.length} more`]);
  };
  const standing = ({ is_excluded, is_champion, championship_position }: Season): Child => {
    if (is_champion) return el("span", "place won", "Champion");
    return is_excluded ? "Excluded" : ordinal(championship_position);
  };
  const hasSeveral = [...bySeason.values()].some((raced) => distinct(raced.map(partner.refOf)).length > 1);
  return card({
    title: "Season by season",
    about: "Points are those that counted for the championship, sprints included.",
    data: [seasons, results],
    draw: () =>
      longTable(
        "Seasons",
        seasons.all.toReversed(),
        [
          { title: "Season", cell: (each) => doubted(seasonLink(each.season), seasonDoubt(each)) },
          { title: hasSeveral ? `${partner.title}s` : partner.title, cell: partners },
          { title: "Place", isNumber: true, cell: standing },
          {
            title: "Points",
            isNumber: true,
            cell: ({ championship_points, differs_from_results }) =>
              doubted(
                number(championship_points),
                differs_from_results && "The published standings are not those of the results.",
              ),
          },
          tally("Starts", "starts", true),
          tally("Wins", "wins"),
          tally("Podiums", "podiums", true),
          tally("Poles", "poles", true),
          tally("Fastest laps", "fastest_laps", true),
        ],
        20,
      ),
  });
}
