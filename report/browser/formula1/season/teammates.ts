import * as Plot from "@observablehq/plot";
import type { Page } from "../../../page-data.js";
import { type Drawing, fitted, LABEL, NARROW_PX, plot, tip, widestText } from "../../charts/plot.js";
import { teamColour } from "../../colour.js";
import { rowsOf } from "../../data.js";
import { counted, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";

interface Battle {
  readonly team_name: string;
  readonly team_colour: string | null;
  readonly driver_name: string | null;
  readonly teammate_driver_name: string | null;
  readonly races_together: number;
  readonly qualifying_ahead: number;
  readonly qualifying_behind: number;
  readonly races_ahead: number;
  readonly races_behind: number;
  readonly points: number | null;
  readonly teammate_points: number | null;
  readonly is_partial: boolean;
}

type Score = (battle: Battle) => (number | null)[];

const MEASURES = {
  Qualifying: (battle) => [battle.qualifying_ahead, battle.qualifying_behind],
  Races: (battle) => [battle.races_ahead, battle.races_behind],
  Points: (battle) => [battle.points, battle.teammate_points],
} satisfies Record<string, Score>;

const scoreText = (value: number | null): string => (value === null ? "?" : number(value));

export function teammatesCard(page: Page, backfill: string): HTMLElement {
  const battles = rowsOf<Battle>(page, "teammates");
  const hasQualifying = battles.all.some((battle) => battle.qualifying_ahead + battle.qualifying_behind > 0);
  const measure = choice("Measure", ["Qualifying", "Races", "Points"], hasQualifying ? "Qualifying" : "Races");
  const extent = battles.all[0]?.is_partial ? "the part of the season that the lake holds" : "the season";
  return card({
    title: "Team-mates head to head",
    about: `Who was ahead, over ${extent}. A race counts when both finished it.`,
    data: [battles],
    empty:
      battles.all.length === 0 && `The lake has no results of this season's Grands Prix. ${backfill} fetches them.`,
    controls: [measure.element],
    draw: (width) => butterfly(width, battles.all, MEASURES[measure.value]),
  });
}

function butterfly(width: number, battles: readonly Battle[], score: Score): Drawing {
  const nameOf = (name: string | null): string => {
    const whole = name ?? "Unknown";
    return width < NARROW_PX ? whole.slice(whole.lastIndexOf(" ") + 1) : whole;
  };
  const sides = battles.flatMap((battle, y) =>
    score(battle).map((value, side, both) => ({
      battle,
      y,
      text: scoreText(value),
      sign: side === 0 ? -1 : 1,
      x: (side === 0 ? -1 : 1) * (value ?? 0),
      name: nameOf(side === 0 ? battle.driver_name : battle.teammate_driver_name),
      isAhead: both.every((other) => value !== null && other !== null && value >= other),
    })),
  );
  const nameWidth = Math.min(widestText(sides.map(({ name }) => name)), width * 0.24);
  const valueWidth = widestText(sides.map(({ text }) => text));
  const reach = Math.max(1, ...sides.map(({ x }) => Math.abs(x)));
  const labels = [-1, 1].map((sign) => {
    const own = sides.filter((side) => side.sign === sign);
    const text = { ...LABEL, y: "y", textAnchor: sign < 0 ? "end" : "start" } as const;
    return [
      Plot.text(own, {
        ...text,
        x: "x",
        dx: sign * 7,
        text: "text",
        fontWeight: 600,
        className: "values",
      }),
      Plot.text(own, { ...text, x: "x", dx: sign * (valueWidth + 14), text: ({ name }) => fitted(name, nameWidth) }),
    ];
  });
  return plot("Each pair of team-mates, head to head", width, {
    height: battles.length * 32 + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: nameWidth + valueWidth + 14,
    marginRight: nameWidth + valueWidth + 14,
    x: { axis: null, domain: [-reach, reach] },
    y: { axis: null, type: "band", padding: 0.38 },
    color: { type: "identity" },
    marks: [
      Plot.barX(sides, {
        x1: 0,
        x2: "x",
        y: "y",
        fill: ({ battle }) => teamColour(battle.team_colour),
        fillOpacity: ({ isAhead }) => (isAhead ? 1 : 0.45),
        insetLeft: 1,
        insetRight: 1,
        rx: 2,
      }),
      labels,
      tip(
        battles,
        (battle) => [
          `${battle.team_name}, ${counted(battle.races_together, "race")} together`,
          ...Object.entries(MEASURES).map(
            ([name, scoreOf]) => `${name} ${scoreOf(battle).map(scoreText).join(" to ")}`,
          ),
        ],
        { x: () => 0, y: (_, at) => at },
        Plot.pointerY,
      ),
    ],
  });
}
