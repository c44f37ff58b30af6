import * as Plot from "@observablehq/plot";
import type { DeclaredChart } from "../../../page-data.js";
import { placeEnds } from "../../charts/place-labels.js";
import { NARROW_PX, plot, widestText } from "../../charts/plot.js";
import { extent, groupBy } from "../../lists.js";
import { svg } from "../../ui/dom.js";
import { pointFrame } from "./axes.js";
import type { Fields, Row } from "./fields.js";
import { fittedNames, label, MOST_NAMED, SAMPLE_PX, sample, seriesKey } from "./key.js";
import { namePoints } from "./name-points.js";
import { DASHES, type Looks, looksOf } from "./series-looks.js";

const NAME_PX = 15;
const LEADER_PX = 14;

interface End {
  readonly row: Row;
  readonly name: string;
}

/** One line for each series, named at its end.  */
export function lineChart(width: number, chart: DeclaredChart, fields: Fields): Element[] {
  const { x, y, colour, tips } = fields;
  const looks = looksOf(chart, fields);
  const order = new Map(x.kind === "text" ? x.categories().map((name, at) => [name, at]) : []);
  const along = (row: Row): number => x.amount(row) ?? order.get(x.text(row)) ?? 0;
  const rows = chart.dataset.rows.filter((row) => x.position(row) !== null).sort((a, b) => along(a) - along(b));
  const isDrawn = (row: Row): boolean => (y.amount(row) ?? -Infinity) > (chart.logScale ? 0 : -Infinity);
  const seriesOf = (row: Row): string => colour?.text(row) ?? "";
  const lines = groupBy(rows, seriesOf);
  const strokes = [...lines.values()].flatMap((line) => strokesOf(line, along, isDrawn));
  const strokeOf = new Map(strokes.flatMap((stroke, at) => stroke.map((row) => [row, at])));

  const room = width * 0.22;
  // A narrow chart has no room for long names, and gets a key.
  const isNamed =
    looks.series.size <= MOST_NAMED && (width >= NARROW_PX || widestText([...looks.series.keys()]) <= room);
  const lastRows = [...looks.series.keys()].flatMap(
    (name) => (isNamed && lines.get(name)?.filter(isDrawn).slice(-1)) || [],
  );
  const names = fittedNames(lastRows.map(seriesOf), room);
  const ends = lastRows.map((row, at) => ({ row, name: names[at] ?? "" }));
  // A line that stops early is named where it stops. Those a little short of the end join the rest.
  const [first, last] = extent(rows.map(along));
  const finishers = ends.filter(({ row }) => along(row) >= last - (last - first) * 0.06);
  const early = ends.filter((end) => !finishers.includes(end));
  // A value between two gaps makes no line.
  const alone = strokes.filter((stroke) => stroke.length === 1).flat();

  const position = { x: x.position, y: y.amount };
  const colourOf = (row: Row): string => looks.of(row).colour;
  const drawing = plot(chart.title, width, {
    ...pointFrame(width, fields, {
      logScale: chart.logScale,
      marginRight:
        finishers.length > 0 ? widestText(finishers.map(({ name }) => name)) + LEADER_PX + SAMPLE_PX + 6 : 24,
      leastHeight: finishers.length * (NAME_PX + 4),
    }),
    color: { type: "identity" },
    marks: [
      [...groupBy(strokes.flat(), (row) => looks.of(row).variant)].map(([variant, each]) =>
        Plot.line(each, {
          ...position,
          z: (row: Row) => strokeOf.get(row),
          stroke: colourOf,
          strokeWidth: rows.length / lines.size > width / 3 || lines.size > MOST_NAMED ? 1.25 : 2,
          strokeDasharray: DASHES[variant],
          strokeLinecap: variant === 0 ? "round" : "butt",
        }),
      ),
      Plot.dot([...alone, ...early.map(({ row }) => row)], { ...position, r: 3, fill: colourOf }),
      namePoints(early, fields),
      nameEnds(finishers, fields, looks),
      tips(rows.filter(isDrawn), position),
    ],
  });
  return [...(isNamed ? [] : seriesKey("line", looks, width)), drawing];
}

/** A line breaks at a row with no value. One that counts along, as by laps or seasons, also breaks where it skips some. */
function strokesOf(line: readonly Row[], along: (row: Row) => number, isDrawn: (row: Row) => boolean): Row[][] {
  const steps = line.map((row, at) => along(row) - along(line[at - 1] ?? row));
  const isCounting = steps.filter((step) => step === 1).length >= line.length * 0.75;
  const strokes: Row[][] = [[]];
  for (const [at, row] of line.entries()) {
    if (!isDrawn(row) || (isCounting && (steps[at] ?? 0) > 1)) strokes.push([]);
    if (isDrawn(row)) strokes.at(-1)?.push(row);
  }
  return strokes.filter((stroke) => stroke.length > 0);
}

function nameEnds(ends: readonly End[], { y }: Fields, looks: Looks): Plot.RenderFunction {
  return (_index, scales, _values, { width, height, marginTop, marginRight, marginBottom }) => {
    const wanted = ends.map(({ row }) => Number(scales.y?.(y.amount(row))));
    const levels = placeEnds(wanted, NAME_PX, [height - marginBottom, marginTop]);
    const edge = width - marginRight;
    const left = edge + LEADER_PX;
    const names = ends.flatMap(({ row, name }, at) => [
      sample("line", looks.of(row), left, levels[at] ?? 0),
      label(name, left + SAMPLE_PX + 3, levels[at] ?? 0),
    ]);
    // A name that had to move is tied to its line.
    const leaders = ends.flatMap(({ row }, at) => {
      const [from = 0, to = 0] = [wanted[at], levels[at]];
      const stroke = { stroke: looks.of(row).colour, "stroke-width": "0.75", "stroke-opacity": "0.6" };
      return Math.abs(to - from) < 3 ? [] : svg("path", { d: `M${edge - 5} ${from}L${left - 2} ${to}`, ...stroke });
    });
    return svg("g", { "font-weight": "600", "aria-label": "names" }, ...leaders, ...names);
  };
}
