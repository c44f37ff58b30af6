import * as Plot from "@observablehq/plot";
import type { Page } from "../../../page-data.js";
import { type Drawing, fitted, LABEL, plot, tip, widestText } from "../../charts/plot.js";
import { MAIN, MUTED, teamColour } from "../../colour.js";
import { distinct, rowsOf } from "../../data.js";
import { counted, joined, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { el } from "../../ui/dom.js";
import { PROVISIONAL } from "../archive/marks.js";
import { addressOf } from "../links.js";
import type { Championship, Competitor } from "./championship.js";
import { shortNames } from "./short-names.js";

interface Battle {
  readonly season: number;
  readonly team_name: string | null;
  readonly team_colour: string | null;
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly teammate_ref: string;
  readonly teammate_driver_name: string | null;
  readonly weekends_together: number;
  readonly weekends_by_grid: number;
  readonly qualifying_ahead: number;
  readonly qualifying_behind: number;
  readonly races_ahead: number;
  readonly races_behind: number;
  readonly points: number | null;
  readonly teammate_points: number | null;
  readonly has_doubtful_qualifying: boolean | null;
  readonly is_provisional: boolean;
}

const MEASURES = {
  Qualifying: (battle) => [battle.qualifying_ahead, battle.qualifying_behind],
  Races: (battle) => [battle.races_ahead, battle.races_behind],
  Points: (battle) => [battle.points, battle.teammate_points],
} satisfies Record<string, (battle: Battle) => (number | null)[]>;

type Measure = keyof typeof MEASURES;

const FIRST_SEASON_OF_OWN_CARS = 1982;
const ROW_PX = 42;

const scoreText = (value: number | null): string => (value === null ? "?" : number(value));

export function teammatesCard(page: Page, { calendar, competitors }: Championship, backfill: string): HTMLElement {
  const battles = rowsOf<Battle>(page, "teammates");
  const hasQualifying = battles.all.some((battle) => battle.qualifying_ahead + battle.qualifying_behind > 0);
  const isEarly = battles.all.some(({ season }) => season < FIRST_SEASON_OF_OWN_CARS);
  const measure = choice<Measure>(
    "Head to head",
    hasQualifying ? ["Qualifying", "Races", "Points"] : ["Races", "Points"],
  );
  const gaps = distinct(calendar.filter(({ gap }) => gap).map(({ round }) => round)).length;
  const disputed = competitors.filter(({ differs_from_results }) => differs_from_results);
  return card({
    title: "Team-mates head to head",
    about: `Over the weekends that they shared, for up to four pairs of each ${isEarly ? "make of car, which several teams could run" : "team"}.`,
    data: [battles],
    doubt:
      gaps > 0
        ? `Partial: the lake lacks results of ${counted(gaps, "round")}. ${backfill} fetches them.`
        : battles.all.some(({ is_provisional }) => is_provisional) && PROVISIONAL,
    empty:
      battles.all.length === 0 && `The lake has no results of team-mates in this season. ${backfill} fetches them.`,
    controls: [measure.element],
    draw: (width) => [
      butterfly(width, battles.all, measure.value, disputed),
      el("p", "note", whatIsCounted(measure.value, battles.all, disputed)),
    ],
  });
}

function whatIsCounted(measure: Measure, battles: readonly Battle[], disputed: readonly Competitor[]): string {
  if (measure === "Races") return "Grands Prix finished ahead, of those in which both were classified.";
  if (measure === "Points") {
    const published = disputed.map(({ name, points }) => `${name} ${number(points)}`).join(", ");
    return (
      "Points by the results of those weekends' Grands Prix and sprints, before any were dropped. " +
      `The standings count every weekend.${published && ` * The published standings disagree with the results: ${published}.`}`
    );
  }
  return [
    "Who qualified ahead for each Grand Prix, before grid penalties. A driver without a place counts as behind.",
    battles.some(({ weekends_by_grid }) => weekends_by_grid > 0) &&
      "Where the lake has no qualifying, the place on the grid stands in.",
    battles.some((battle) => battle.qualifying_ahead + battle.qualifying_behind < battle.weekends_together) &&
      "A weekend is left out if neither has one.",
    battles.some((battle) => battle.has_doubtful_qualifying) && "* One of the places is disputed.",
  ]
    .filter(Boolean)
    .join(" ");
}

function butterfly(
  width: number,
  battles: readonly Battle[],
  measure: Measure,
  disputed: readonly Competitor[],
): Drawing {
  const isMarked = (battle: Battle, ref: string): boolean | null =>
    measure === "Points"
      ? disputed.some((each) => each.ref === ref)
      : measure === "Qualifying" && battle.has_doubtful_qualifying;
  const refOf = (battle: Battle, side: number): string => (side === 0 ? battle.driver_ref : battle.teammate_ref);
  const sides = battles.flatMap((battle, y) =>
    MEASURES[measure](battle).map((value, side, both) => ({
      battle,
      y,
      text: `${scoreText(value)}${isMarked(battle, refOf(battle, side)) ? "*" : ""}`,
      sign: side === 0 ? -1 : 1,
      x: (side === 0 ? -1 : 1) * (value ?? 0),
      ref: refOf(battle, side),
      name: (side === 0 ? battle.driver_name : battle.teammate_driver_name) ?? "Unknown",
      isAhead: both.every((other) => value !== null && other !== null && value >= other),
    })),
  );
  const shortName = shortNames(sides.map(({ name }) => name));
  const nameWidth = Math.min(widestText(sides.map(({ name }) => shortName(name))), width * 0.26);
  const valueWidth = widestText(sides.map(({ text }) => text));
  const reach = Math.max(1, ...sides.map(({ x }) => Math.abs(x)));
  const labels = [-1, 1].map((sign) => {
    const own = sides.filter((side) => side.sign === sign);
    const text = { ...LABEL, x: "x", y: "y", textAnchor: sign < 0 ? "end" : "start" } as const;
    return [
      Plot.text(own, { ...text, dx: sign * 7, text: "text", fontWeight: 600, className: "values" }),
      Plot.text(own, {
        ...text,
        dx: sign * (valueWidth + 14),
        text: ({ name }) => fitted(shortName(name), nameWidth),
        href: ({ ref }) => addressOf("driver", ref),
        className: "names",
      }),
    ];
  });
  const together = ({ team_name, weekends_together }: Battle): string =>
    joined(team_name, counted(weekends_together, "weekend"));
  const middle = { x: () => 0, y: (_: Battle, at: number) => at };
  return plot(`Each pair of team-mates, head to head: ${measure.toLowerCase()}`, width, {
    height: battles.length * ROW_PX + 12,
    marginTop: 12,
    marginBottom: 0,
    marginLeft: nameWidth + valueWidth + 14,
    marginRight: nameWidth + valueWidth + 14,
    x: { axis: null, domain: [-reach, reach] },
    y: { axis: null, type: "band", paddingInner: 0.62, paddingOuter: 0.2 },
    color: { type: "identity" },
    marks: [
      Plot.barX(sides, {
        x1: 0,
        x2: "x",
        y: "y",
        fill: ({ battle }) => (battle.team_colour ? teamColour(battle.team_colour) : MAIN),
        fillOpacity: ({ isAhead }) => (isAhead ? 1 : 0.45),
        insetLeft: 1,
        insetRight: 1,
        rx: 2,
      }),
      Plot.text(battles, { ...middle, dy: -16, text: together, fill: MUTED, fontSize: 11 }),
      labels,
      tip(
        battles,
        (battle) => [
          `${battle.driver_name} and ${battle.teammate_driver_name}`,
          ...Object.entries(MEASURES).map(
            ([name, scoreOf]) => `${name} ${scoreOf(battle).map(scoreText).join(" to ")}`,
          ),
        ],
        middle,
        Plot.pointerY,
      ),
    ],
  });
}
