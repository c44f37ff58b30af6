import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { LABEL, plot, widestText } from "../../charts/plot.js";
import { dotShades, MUTED, NEUTRAL, SURFACE } from "../../colour.js";
import { groupBy } from "../../lists.js";
import { pointFrame } from "./axes.js";
import type { Field, Fields, Row } from "./fields.js";
import { fittedNames, MOST_NAMED, rampKey, seriesKey } from "./key.js";
import { namePoints } from "./name-points.js";
import { type Looks, looksOf } from "./series-looks.js";

/** A number with more values than this is a quantity, and not the name of a series. */
const MOST_NUMBERED_SERIES = 12;
const CROWD = 2000;

export function dotChart(width: number, chart: DeclaredChart, fields: Fields): Element[] {
  const { x, y, colour, tips } = fields;
  const rows = chart.dataset.rows.filter(
    (row) => x.position(row) !== null && y.position(row) !== null && (!chart.logScale || (y.amount(row) ?? 0) > 0),
  );
  const shade =
    colour?.kind === "number" && !chart.ownColours && colour.categories().length > MOST_NUMBERED_SERIES
      ? colour
      : undefined;
  const looks = looksOf(chart, shade ? { ...fields, colour: undefined } : fields);
  const isListOfValues = y.kind === "text" && x.kind !== "text" && groupBy(rows, y.text).size === rows.length;
  const isNamed =
    colour &&
    !isListOfValues &&
    rows.length <= MOST_NAMED &&
    looks.series.size > 0 &&
    groupBy(rows, colour.text).size === rows.length;
  const names = isNamed ? fittedNames(rows.map(colour.text), 140) : [];
  const position = { x: x.position, y: y.position };
  const size = { ...position, r: rows.length > CROWD ? 2 : rows.length > 100 ? 2.75 : 4.5 };
  const drawing = plot(chart.title, width, {
    ...pointFrame(width, fields, {
      logScale: chart.logScale,
      marginRight: isListOfValues ? widestText(rows.map(x.text)) + 12 : 24,
    }),
    color: shade ? { type: "linear", range: dotShades(), unknown: NEUTRAL } : { type: "identity" },
    marks: [
      shade ? shadedDots(rows, size, shade) : seriesDots(rows, size, looks),
      isListOfValues
        ? Plot.text(rows, {
            ...LABEL,
            ...position,
            text: x.text,
            dx: 10,
            textAnchor: "start",
            fill: MUTED,
            stroke: SURFACE,
            strokeWidth: 7,
          })
        : null,
      isNamed
        ? namePoints(
            rows.map((row, at) => ({ row, name: names[at] ?? "" })),
            fields,
          )
        : null,
      tips(rows, position),
    ],
  });
  return [...(shade ? rampKey(drawing, shade, width) : isNamed ? [] : seriesKey("dots", looks, width)), drawing];
}

function shadedDots(rows: readonly Row[], size: Plot.DotOptions, shade: Field): Plot.Markish {
  return Plot.dot(rows, { ...size, fill: shade.amount });
}

function seriesDots(rows: readonly Row[], size: Plot.DotOptions, looks: Looks): Plot.Markish {
  const colour = (row: Row): string => looks.of(row).colour;
  const opacity = rows.length > CROWD ? 0.5 : 0.85;
  return [...groupBy(rows, (row) => looks.of(row).variant)].map(([variant, each]) =>
    Plot.dot(each, {
      ...size,
      ...(variant % 2 === 1 ? { stroke: colour, strokeOpacity: opacity } : { fill: colour, fillOpacity: opacity }),
      symbol: variant < 2 ? "circle" : "square",
    }),
  );
}
