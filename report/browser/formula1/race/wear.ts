import * as Plot from "@observablehq/plot";
import { type Drawing, LABEL, plot, tip, wholeTicks, widestText } from "../../charts/plot.js";
import { numbersIn } from "../../charts/runs.js";
import { SURFACE } from "../../colour.js";
import { rowsOf } from "../../data.js";
import { counted, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { named } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { lineColour, tyreOf } from "./compounds.js";
import { type RaceContext, unbuilt } from "./context.js";

export interface Wear {
  readonly compound: string;
  readonly wear_s: number | null;
  readonly wear_error_s: number | null;
  readonly offset_s: number | null;
  readonly offset_error_s: number | null;
  readonly reference_compound: string | null;
  readonly laps: number;
  readonly drivers: number;
  readonly max_tyre_age_laps: number | null;
  readonly is_missing_laps: boolean;
}

/** From this width the table stands beside the chart. */
const BESIDE_PX = 900;
const GAP_PX = 48;

/** The truth is within twice the standard error about 19 times in 20. */
const marginOf = (error: number | null): number => 2 * (error ?? 0);

export function estimate(value: number, error: number | null, decimals: number): string {
  return `${value.toFixed(decimals).replace("-", "−")} ± ${marginOf(error).toFixed(decimals)} s`;
}

export function wearCard(context: RaceContext): HTMLElement {
  const wear = rowsOf<Wear>(context.page, "wear");
  const known = wear.all.filter(({ wear_s }) => wear_s !== null);
  const reference = tyreOf(known[0]?.reference_compound ?? null).name.toLowerCase();
  return card({
    title: "Tyre wear",
    about: "Lap time lost as a set aged, over the whole field. The truth is within the band, or the ±, 19 times in 20.",
    data: [wear],
    doubt: known.some(({ is_missing_laps }) => is_missing_laps) && "The race lacks laps, so this rests on those held.",
    empty:
      unbuilt(wear) ||
      (known.length === 0 &&
        "Wear cannot be measured in this race. It takes a dry track, and several cars that stop on different laps."),
    draw: (width) =>
      el(
        "div",
        "beside",
        wearChart(width < BESIDE_PX ? width : width / 2 - GAP_PX, known),
        table("Tyre wear", wear.all, [
          { title: "Tyre", cell: ({ compound }) => named(lineColour(compound), tyreOf(compound).name) },
          { title: "Wear a lap", isNumber: true, cell: wearCell },
          { title: `New, against ${reference}`, isNumber: true, isMinor: true, cell: offsetCell },
          { title: "Laps", isNumber: true, cell: ({ laps }) => number(laps) },
          { title: "Cars", isNumber: true, cell: ({ drivers }) => number(drivers) },
        ]),
      ),
  });
}

function wearCell({ wear_s, wear_error_s }: Wear): Child {
  if (wear_s === null) return el("span", "muted", "Too little evidence");
  return doubted(
    estimate(wear_s, wear_error_s, 3),
    wear_s < marginOf(wear_error_s) && "This is within its error of zero, so there may have been no wear.",
  );
}

function offsetCell({ compound, reference_compound, offset_s, offset_error_s }: Wear): string {
  if (offset_s === null || compound === reference_compound) return NONE;
  return `${offset_s > 0 ? "+" : ""}${estimate(offset_s, offset_error_s, 2)}`;
}

/** Each line stops at the oldest set that was seen. */
function wearChart(width: number, known: readonly Wear[]): Drawing {
  const points = known.flatMap((wear) =>
    numbersIn([0, wear.max_tyre_age_laps ?? 0]).map((age) => ({
      ...wear,
      age,
      name: tyreOf(wear.compound).name,
      colour: lineColour(wear.compound),
      lost: age * (wear.wear_s ?? 0),
      margin: age * marginOf(wear.wear_error_s),
    })),
  );
  const ends = points.filter(({ age, max_tyre_age_laps }) => age === max_tyre_age_laps);
  const oldest = Math.max(1, ...ends.map(({ age }) => age));
  const position = { x: "age", y: "lost" };
  return plot("Lap time lost by tyre age, for each compound", width, {
    height: 230,
    marginLeft: 44,
    marginRight: widestText(ends.map(({ name }) => name)) + 10,
    x: { label: "Tyre age (laps)", domain: [0, oldest], ticks: wholeTicks([0, oldest], width), tickFormat: "d" },
    y: { grid: true, ticks: 4, tickFormat: (seconds) => `${number(seconds)} s` },
    color: { type: "identity" },
    marks: [
      Plot.areaY(points, {
        x: "age",
        y1: ({ lost, margin }) => lost - margin,
        y2: ({ lost, margin }) => lost + margin,
        z: "compound",
        fill: "colour",
        fillOpacity: 0.22,
      }),
      Plot.line(points, { ...position, z: "compound", stroke: "colour", strokeWidth: 2.5 }),
      Plot.text(ends, { ...LABEL, ...position, text: "name", dx: 6, textAnchor: "start", stroke: SURFACE }),
      tip(
        points,
        ({ name, age, lost, wear_error_s }) => [
          `${name}, ${counted(age, "lap")} old`,
          `${estimate(lost, age * (wear_error_s ?? 0), 2)} slower than new`,
        ],
        position,
      ),
    ],
  });
}
