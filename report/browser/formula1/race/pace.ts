import * as Plot from "@observablehq/plot";
import { type Bar, barChart } from "../../charts/bars.js";
import { placeAround } from "../../charts/place-labels.js";
import { type Drawing, LABEL, plot, textWidth, tip } from "../../charts/plot.js";
import { SURFACE, teamColour } from "../../colour.js";
import { extent, rowsOf } from "../../data.js";
import { counted, gap, gapPercent, lapTime } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { addressOf } from "../links.js";
import { chosenDrivers } from "./chosen.js";
import { lacking, type RaceContext, type Team, withDrivers } from "./context.js";
import type { Driver } from "./drivers.js";

interface Pace {
  readonly driver_number: number;
  readonly pace_gap_pct: number;
  readonly pace_error_pct: number | null;
  readonly pace_gap_s: number;
  readonly consistency_s: number;
  readonly median_clean_lap_s: number;
  readonly clean_laps: number;
  readonly is_missing_laps: boolean;
}

const HEIGHT = 380;
const MARGIN = { marginTop: 28, marginRight: 8, marginBottom: 44, marginLeft: 36 };

export function consistencyCard(context: RaceContext): HTMLElement {
  const pace = rowsOf<Pace>(context.page, "pace");
  const chosen = chosenDrivers(context);
  return card({
    title: "Pace against consistency",
    about:
      "Clean laps, each against the field's on the same lap. Bottom left is fast and steady. A hollow dot is a team's second car.",
    data: [pace],
    empty: pace.all.length === 0 && lacking(context, "clean laps"),
    doubt: pace.all.some(({ is_missing_laps }) => is_missing_laps) && "A driver marked * lacks laps.",
    legend: chosen.element,
    draw: (width) => scatter(width, withDrivers(context, pace.all), chosen.has),
  });
}

function scatter(
  width: number,
  rows: readonly (Pace & { series: Driver })[],
  isChosen: (car: number) => boolean,
): Drawing {
  const names = rows.map((row) => `${row.series.label}${row.is_missing_laps ? "*" : ""}`);
  const opacity = rows.map(({ driver_number }) => (isChosen(driver_number) ? 1 : 0.25));
  const padded = ([low, high]: [number, number]): [number, number] => {
    const room = (high - low || 1) * 0.07;
    return [low - room, high + room];
  };
  const [left, right] = padded(extent(rows.map((row) => row.pace_gap_pct)));
  const [bottom, top] = padded(extent(rows.map((row) => row.consistency_s)));
  const frame = {
    width: width - MARGIN.marginLeft - MARGIN.marginRight,
    height: HEIGHT - MARGIN.marginTop - MARGIN.marginBottom,
  };
  const labels = placeAround(
    rows.map((row, at) => ({
      x: ((row.pace_gap_pct - left) / (right - left)) * frame.width,
      y: ((top - row.consistency_s) / (top - bottom)) * frame.height,
      width: textWidth(names[at] ?? ""),
      height: 11,
    })),
    frame,
  );
  const position = { x: "pace_gap_pct", y: "consistency_s" };
  return plot("Each driver's race pace against the spread of their lap times", width, {
    ...MARGIN,
    height: HEIGHT,
    x: {
      domain: [left, right],
      label: "Gap to the fastest in race pace",
      grid: true,
      ticks: 5,
      tickFormat: (pct) => `${pct}%`,
    },
    y: { domain: [bottom, top], label: "Standard deviation against the field (s)", grid: true, ticks: 5 },
    color: { type: "identity" },
    opacity: { type: "identity" },
    marks: [
      Plot.dot(rows, {
        ...position,
        r: 4.5,
        opacity,
        strokeWidth: 2,
        stroke: ({ series }) => series.colour,
        fill: ({ series }) => (series.isSecond ? SURFACE : series.colour),
        ariaLabel: ({ series }) => series.name,
      }),
      Plot.text(labels, {
        ...LABEL,
        fontSize: 11,
        x: ({ x }) => left + (x / frame.width) * (right - left),
        y: ({ y }) => top - (y / frame.height) * (top - bottom),
        text: names,
        href: rows.map(({ series }) => series.href),
        className: "codes",
        opacity,
      }),
      tip(
        rows,
        (row) => [
          row.series.name,
          `Pace ${gapPercent(row.pace_gap_pct)} (${gap(row.pace_gap_s)} s a lap)`,
          row.pace_error_pct !== null && `Give or take ${(2 * row.pace_error_pct).toFixed(2)}%`,
          `Varies by ${row.consistency_s.toFixed(3)} s against the field`,
          `Median ${lapTime(row.median_clean_lap_s)} over ${counted(row.clean_laps, "lap")}`,
          row.is_missing_laps && "Some laps are missing",
        ],
        position,
      ),
    ],
  });
}

export function teamGapCard(context: RaceContext): HTMLElement {
  const { teams, results } = context;
  const chosen = chosenDrivers(context);
  const isChosen = ({ team_name }: Team): boolean =>
    results.all.some((result) => result.team_name === team_name && chosen.has(result.driver_number));
  const hasPace = teams.all.some(({ pace_gap_s }) => pace_gap_s !== null);
  const measure = choice("Measure", hasPace ? ["Race pace", "Best lap"] : ["Best lap"]);
  const barOf = (team: Team): Bar[] => {
    const value = measure.value === "Race pace" ? team.pace_gap_s : team.best_lap_gap_s;
    const tip = [
      team.pace_gap_pct !== null &&
        `Race pace ${gapPercent(team.pace_gap_pct)} over ${counted(team.clean_laps ?? 0, "lap")}`,
      `Best lap ${lapTime(team.best_lap_s)}`,
      `Mean of all valid laps ${lapTime(team.avg_team_pace_s)}`,
      team.is_missing_laps && "Some laps are missing",
    ];
    if (value === null) return [];
    const text = `${value ? gap(value) : "Fastest"}${team.is_missing_laps ? "*" : ""}`;
    const href = team.constructor_ref === null ? undefined : addressOf("team", team.constructor_ref);
    return [{ label: team.team_name, href, value, text, colour: teamColour(team.team_colour), tip }];
  };
  return card({
    title: "Team gap to the fastest",
    about: "Seconds a lap, for each team's faster car.",
    doubt: teams.all.some(({ is_missing_laps }) => is_missing_laps) && "A team marked * lacks laps.",
    data: [teams],
    empty: teams.all.length === 0 && lacking(context, "laps"),
    controls: [measure.element],
    legend: chosen.element,
    draw: (width) => {
      const bars = teams.all
        .filter(isChosen)
        .flatMap(barOf)
        .sort((a, b) => a.value - b.value);
      if (bars.length === 0) return emptyState("The chosen drivers' teams have no such laps.");
      return barChart(width, "Each team's gap to the fastest", bars, width < 420 ? 28 : 36, teams.all.flatMap(barOf));
    },
  });
}
