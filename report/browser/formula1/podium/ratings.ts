import * as Plot from "@observablehq/plot";
import type { Page } from "../../../page-data.js";
import { type Drawing, fitted, LABEL, plot, tip, widestText } from "../../charts/plot.js";
import { MAIN, MUTED, teamColour } from "../../colour.js";
import { extent, groupBy, rowsOf } from "../../data.js";
import { counted, joined } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { type Child, el } from "../../ui/dom.js";
import { addressOf } from "../links.js";

interface Rating {
  readonly season: number;
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly rating: number;
  readonly rating_error: number;
  readonly starts: number;
  readonly constructor_ref: string | null;
  readonly team_name: string | null;
  readonly team_colour: string | null;
  readonly car_rating: number | null;
  readonly car_rating_error: number | null;
}

interface Estimate {
  readonly name: string;
  readonly href: string;
  readonly value: number;
  readonly error: number;
  readonly colour: string | null;
  readonly detail?: string;
}

/** Of a season's starts, the least share for which a driver is drawn. */
const LEAST_STARTS = 0.25;
const ROW_PX = 22;

/** Nothing when the model has not been trained. */
export function ratingsCard(page: Page): Child {
  const ratings = rowsOf<Rating>(page, "ratings");
  const [first] = ratings.all;
  if (!first) return false;
  const least = Math.ceil(extent(ratings.all.map(({ starts }) => starts))[1] * LEAST_STARTS);
  const regulars = ratings.all.filter(({ starts }) => starts >= least);
  const estimates = { Drivers: regulars.map(ofDriver), Cars: ofCars(regulars) };
  const subject = choice("Ratings", estimates.Cars.length > 0 ? ["Drivers", "Cars"] : ["Drivers"]);
  const notes = [
    "A line reaches one standard error each way: where two overlap, the order is not known.",
    "Drivers are measured only through their team-mates, so a team's favourite is flattered. Crashes cost nothing.",
    regulars.length < ratings.all.length &&
      `Those with under ${least} starts are left out here, and listed under Data.`,
  ];
  return card({
    title: `Ratings of ${first.season}`,
    about:
      "Each driver's speed apart from the car, and the reverse. Zero is the average, and 0.1 about one place in midfield.",
    data: [ratings],
    controls: [subject.element],
    draw: (width) => [
      intervals(width, `Ratings of the ${subject.value.toLowerCase()}, with their errors`, estimates[subject.value]),
      el("p", "note", notes.filter(Boolean).join(" ")),
    ],
  });
}

function ofDriver(row: Rating): Estimate {
  return {
    name: row.driver_name ?? row.driver_ref,
    href: addressOf("driver", row.driver_ref),
    value: row.rating,
    error: row.rating_error,
    colour: row.team_colour,
    detail: joined(row.team_name, counted(row.starts, "start")),
  };
}

function ofCars(ratings: readonly Rating[]): Estimate[] {
  return [...groupBy(ratings, ({ constructor_ref }) => constructor_ref)]
    .flatMap(([ref, [row]]) =>
      ref === null || row?.car_rating == null
        ? []
        : {
            name: row.team_name ?? ref,
            href: addressOf("team", ref),
            value: row.car_rating,
            error: row.car_rating_error ?? 0,
            colour: row.team_colour,
          },
    )
    .sort((a, b) => b.value - a.value);
}

function intervals(width: number, description: string, estimates: readonly Estimate[]): Drawing {
  const signed = (value: number): string => `${value <= -0.005 ? "−" : "+"}${Math.abs(value).toFixed(2)}`;
  const text = ({ value, error }: Estimate): string => `${signed(value)} ± ${error.toFixed(2)}`;
  const nameWidth = Math.min(widestText(estimates.map(({ name }) => name)), width * 0.4);
  const [low, high] = extent([0, ...estimates.flatMap(({ value, error }) => [value - error, value + error])]);
  const y = (_: Estimate, at: number): number => at;
  const colour = ({ colour }: Estimate): string => (colour ? teamColour(colour) : MAIN);
  return plot(description, width, {
    height: estimates.length * ROW_PX + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: nameWidth + 12,
    marginRight: widestText(estimates.map(text)) + 8,
    x: { axis: null, domain: [low, high] },
    y: { axis: null, type: "point", domain: estimates.map(y) },
    color: { type: "identity" },
    marks: [
      Plot.ruleY(estimates, { y, x1: low, x2: high, stroke: "var(--line)" }),
      Plot.ruleX([0], { stroke: "var(--line-strong)" }),
      Plot.ruleY(estimates, {
        y,
        x1: ({ value, error }: Estimate) => value - error,
        x2: ({ value, error }: Estimate) => value + error,
        stroke: colour,
        strokeWidth: 3,
        strokeOpacity: 0.55,
      }),
      Plot.dot(estimates, { x: "value", y, r: 4, fill: colour }),
      Plot.text(estimates, {
        ...LABEL,
        x: () => low,
        y,
        dx: -10,
        text: ({ name }: Estimate) => fitted(name, nameWidth),
        href: "href",
        textAnchor: "end",
        className: "names",
      }),
      Plot.text(estimates, {
        ...LABEL,
        x: () => high,
        y,
        dx: 10,
        text,
        fill: MUTED,
        textAnchor: "start",
        className: "values",
      }),
      tip(estimates, (each) => [each.name, text(each), each.detail], { x: "value", y }, Plot.pointerY),
    ],
  });
}
