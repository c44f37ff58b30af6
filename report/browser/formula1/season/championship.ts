import type { Page } from "../../../page-data.js";
import { lineChart, type Point } from "../../charts/lines.js";
import { NARROW_PX } from "../../charts/plot.js";
import { paletteSeries, type Series } from "../../charts/series.js";
import { teamColour } from "../../colour.js";
import { extent, groupBy, type Rows, rowsOf } from "../../data.js";
import { counted, joined, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { seriesPicker } from "../../ui/controls.js";
import type { Figure } from "../../ui/layout.js";

interface Standing {
  readonly round: number;
  readonly race_name: string | null;
  readonly id: string;
  readonly name: string | null;
  readonly driver_code?: string | null;
  readonly team_colour: string | null;
  readonly position?: number | null;
  readonly points: number;
  readonly wins: number;
  readonly is_final_round?: boolean;
  readonly is_provisional: boolean;
}

interface Contender {
  readonly series: Series;
  readonly rounds: readonly Standing[];
  readonly latest: Standing;
}

export interface Championship {
  readonly rows: Rows<Standing>;
  /** False when the points are only added up from the sessions in the lake. */
  readonly isOfficial: boolean;
  /** In order of the latest standings. */
  readonly contenders: readonly Contender[];
}

export function readChampionship(page: Page, kind: "drivers" | "teams"): Championship {
  const official = rowsOf<Standing>(page, kind);
  const isOfficial = official.all.length > 0;
  const rows = isOfficial ? official : rowsOf<Standing>(page, `${kind}Held`);
  const rounds = groupBy(rows.all, ({ id }) => id);
  const standings = [...rounds.values()]
    .flatMap((each) => each.at(-1) ?? [])
    .sort((a, b) => b.round - a.round || rows.all.indexOf(a) - rows.all.indexOf(b));
  const contenders = standings.map((latest, at): Contender => {
    const name = latest.name ?? "Unknown";
    const label = kind === "drivers" ? (latest.driver_code ?? name.slice(name.indexOf(" ") + 1)) : name;
    const isSecond = standings.slice(0, at).some(({ team_colour }) => team_colour === latest.team_colour);
    const series = latest.team_colour
      ? { name, label, colour: teamColour(latest.team_colour), isSecond }
      : paletteSeries(name, label, at);
    return { series, latest, rounds: rounds.get(latest.id) ?? [] };
  });
  return { rows, isOfficial, contenders };
}

export function leaderFigures(drivers: Championship, teams: Championship): (Figure | undefined)[] {
  const leader = ({ contenders: [first, second], isOfficial }: Championship, whose: string): Figure | undefined =>
    first && {
      label: `${whose} ${first.latest.is_final_round ? "champion" : isOfficial ? "leader" : "top scorer in the lake"}`,
      value: first.series.name,
      colour: first.series.colour,
      detail: joined(
        counted(first.latest.points, "point"),
        second && `${number(first.latest.points - second.latest.points)} ahead of ${second.series.name}`,
      ),
    };
  const most = Math.max(1, ...drivers.contenders.map(({ latest }) => latest.wins));
  const winners = drivers.contenders.filter(({ latest }) => latest.wins === most).map(({ series }) => series);
  const [winner] = winners;
  return [
    leader(drivers, "Drivers'"),
    leader(teams, "Constructors'"),
    winner && {
      label: "Most wins",
      value: winners.length > 2 ? `${winners.length} drivers` : winners.map(({ name }) => name).join(" and "),
      colour: winners.length === 1 ? winner.colour : undefined,
      detail: `${counted(most, "Grand Prix", "Grands Prix")}${winners.length > 1 ? " each" : ""}`,
    },
  ];
}

export function championshipCard(
  { rows, isOfficial, contenders }: Championship,
  title: string,
  empty: string,
): HTMLElement {
  const points = contenders.flatMap(({ series, rounds }): Point[] => [
    { series, x: (rounds[0]?.round ?? 1) - 1, y: 0, tip: ["No points yet"] },
    ...rounds.map(({ round, race_name, points, position }) => ({
      series,
      x: round,
      y: points,
      tip: [
        `After the ${race_name ?? `round ${round}`}`,
        joined(position != null && `P${position}`, counted(points, "point")),
      ],
    })),
  ]);
  const picker = seriesPicker(
    contenders.map(({ series }) => series),
    contenders.length > 12 ? 10 : undefined,
  );
  return card({
    title,
    about: isOfficial
      ? "The points that count towards the title, after each round."
      : "Points added up from the races in the lake, which are not all. `f1lake run` fetches the rest.",
    data: [rows],
    empty: contenders.length === 0 && empty,
    legend: picker.element,
    draw: (width) => {
      const shown = points.filter(({ series }) => picker.value.has(series));
      return lineChart(width, {
        description: `${title}: points by round`,
        points: shown,
        x: { label: isOfficial ? "Round" : "Weekends in the lake", domain: [0, extent(points.map(({ x }) => x))[1]] },
        y: { domain: [0, Math.max(1, ...shown.map(({ y }) => y)) * 1.02], label: "Points", ticks: 6 },
        height: width < NARROW_PX ? 360 : 430,
      });
    },
  });
}
