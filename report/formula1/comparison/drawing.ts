// Drawn without Plot, which needs a browser, so that `f1lake compare` writes the very picture that the report shows.
import { shortened } from "../../browser/format.js";
import { type Attributes, type Content, type Markup, node } from "../../picture/markup.js";
import { type Box, fittedInto, laidFlat, type Spot } from "./circuit.js";
import { both, type Comparison, type Pair, type Place, type Stretch } from "./compare-laps.js";
import { lapTitle, metres, signed } from "./summary.js";

export interface Palette {
  readonly ink: string;
  readonly muted: string;
  readonly line: string;
  readonly surface: string;
}

export const THEMED: Palette = {
  ink: "var(--ink)",
  muted: "var(--muted)",
  line: "var(--line)",
  surface: "var(--surface)",
};

interface Panel {
  readonly title: string;
  readonly height: number;
  readonly domain: Pair<number>;
  readonly ticks: readonly number[];
  readonly tickText: (value: number) => string;
  /** One for each car, or one for the two. */
  readonly lines: readonly ((place: Place) => number | null)[];
  readonly reading: (value: number) => string;
}

interface Scene {
  readonly comparison: Comparison;
  readonly palette: Palette;
  /** Around all the panels. */
  readonly chart: Box;
  readonly xOf: (place: Pick<Place, "distance_m">) => number;
  readonly panels: readonly (Panel & { readonly top: number })[];
  /** Each place's pixel on the map. */
  readonly spots: ReadonlyMap<Place, Spot>;
}

/** Not the teams' colours, which are often the same or alike. */
const COLOURS: Pair<string> = ["#3b7be0", "#e8822a"];
const [AXIS_PX, HEADING_PX, ROW_PX, CHARACTER_PX] = [40, 36, 20, 7];
const MAP_BESIDE_FROM_PX = 860;
/** The cursor needs no script: each strip of the chart shows its own readings while it is pointed at. */
const CURSOR_STYLE = ".cursor:hover g{display:inline}";

export function drawComparison(comparison: Comparison, width: number, palette: Palette, heading?: string): Markup {
  const { places, laps, labels } = comparison;
  const located = places.flatMap((place) => {
    const { x, y } = place.cars.find((car) => car.x !== null) ?? place.cars[0];
    return x === null || y === null ? [] : [{ place, x, y }];
  });
  const hasMap = located.length > places.length / 2;
  const mapWidth = hasMap && width >= MAP_BESIDE_FROM_PX ? width * 0.3 : 0;
  const titles = [...(heading ? [heading] : []), ...laps.map(lapTitle)];

  const top = titles.length * ROW_PX + ROW_PX;
  let bottom = top;
  const panels = panelsOf(comparison).map((panel) => {
    bottom += HEADING_PX + panel.height;
    return { ...panel, top: bottom - panel.height };
  });
  const chart = { left: AXIS_PX, top, width: width - mapWidth - AXIS_PX - 8, height: bottom - top };
  const map: Box = mapWidth
    ? { left: width - mapWidth + 36, top: top + 70, width: mapWidth - 56, height: chart.height - 140 }
    : { left: 20, top: bottom + 96, width: width - 40, height: Math.min(260, width * 0.5) };
  const length = places.at(-1)?.distance_m || 1;
  const scene: Scene = {
    comparison,
    palette,
    chart,
    panels,
    xOf: ({ distance_m }) => chart.left + (distance_m / length) * chart.width,
    spots: new Map(hasMap ? fittedInto(laidFlat(located), map).map((spot) => [spot.place, spot]) : []),
  };
  const height = hasMap && !mapWidth ? map.top + map.height + 24 : bottom + 28;
  return node(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: "img",
      "aria-label": `${labels.join(" against ")}: speed, pedals and gap over distance`,
      "font-size": 12,
      fill: palette.muted,
    },
    node("style", {}, CURSOR_STYLE),
    titles.map((title, row) => {
      const colour = COLOURS[row - titles.length + 2];
      const y = row * ROW_PX + 12;
      return [
        colour && node("rect", { x: 0, y: y - 6, width: 14, height: 3, fill: colour }),
        text(colour ? 20 : 0, y, shortened(title, width / CHARACTER_PX), { fill: palette.ink, "font-weight": 600 }),
      ];
    }),
    distanceAxis(scene, length),
    panels.map((panel) => drawPanel(scene, panel)),
    hasMap && drawMap(scene, map),
    cursors(scene),
  );
}

function panelsOf({ places, labels }: Comparison): Panel[] {
  const scaled = (values: readonly number[], least: number): Pick<Panel, "domain" | "ticks"> => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const room = Math.max(least, (high - low) * 0.06);
    return { domain: [low - room, high + room], ticks: roundTicks(low - room, high + room, 4) };
  };
  const ofCars = (read: (car: Place["cars"][0]) => number | null): Panel["lines"] =>
    both(labels, (_, side) => (place: Place) => read(place.cars[side]));
  const pedal = (value: number): string => (value ? "on" : "off");
  const plain = { tickText: String, reading: String };
  const speeds = places.flatMap(({ cars }) => cars.map((car) => car.speed_kph));
  const deltas = places.map(({ delta_s }) => delta_s);
  return [
    { title: "Speed (km/h)", height: 190, ...scaled(speeds, 5), ...plain, lines: ofCars((car) => car.speed_kph) },
    {
      title: `${labels[1]} behind ${labels[0]} (s)`,
      height: 110,
      ...scaled(deltas, 0.02),
      tickText: (value) => `${value > 0 ? "+" : ""}${value}`,
      reading: signed,
      lines: [(place) => place.delta_s],
    },
    {
      title: "Throttle (%)",
      height: 60,
      domain: [0, 100],
      ticks: [0, 100],
      ...plain,
      lines: ofCars((car) => car.throttle_pct),
    },
    {
      title: "Brake",
      height: 26,
      domain: [0, 1],
      ticks: [0, 1],
      tickText: pedal,
      reading: pedal,
      lines: ofCars((car) => (car.is_braking === null ? null : Number(car.is_braking))),
    },
  ];
}

function roundTicks(low: number, high: number, about: number): number[] {
  const rough = (high - low) / about;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((each) => each * power >= rough * 0.8) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => +((first + at) * step).toFixed(6));
}

function text(x: number, y: number, content: Content, attributes: Attributes = {}): Markup {
  return node("text", { x, y, ...attributes }, content);
}

/** A missing spot breaks the line, so that nothing is drawn that was not measured. */
function path(spots: readonly (Spot | undefined)[], attributes: Attributes): Markup {
  const moves = spots.map((spot, at) =>
    spot ? `${spots[at - 1] ? "L" : "M"}${spot.x.toFixed(1)} ${spot.y.toFixed(1)}` : "",
  );
  return node("path", { d: moves.join(""), fill: "none", "stroke-linejoin": "round", ...attributes });
}

function upright({ chart }: Scene, x: number, attributes: Attributes): Markup {
  return node("line", { x1: x, x2: x, y1: chart.top + HEADING_PX, y2: chart.top + chart.height, ...attributes });
}

function distanceAxis(scene: Scene, length: number): Content {
  const { comparison, chart, palette, xOf } = scene;
  const middle = { "text-anchor": "middle" };
  return [
    roundTicks(0, length * 0.97, chart.width / 110).map((distance_m) =>
      text(xOf({ distance_m }), chart.top + chart.height + 20, metres(distance_m), middle),
    ),
    comparison.sectors.map(({ from, to }, at) => [
      at > 0 && upright(scene, xOf(from), { stroke: palette.muted, "stroke-dasharray": "2 4" }),
      text((xOf(from) + xOf(to)) / 2, chart.top + 2, `Sector ${at + 1}`, middle),
    ]),
  ];
}

function drawPanel({ comparison, chart, palette, xOf, panels }: Scene, panel: Scene["panels"][number]): Markup {
  const [low, high] = panel.domain;
  const yOf = (value: number): number => panel.top + (panel.height * (high - value)) / (high - low);
  const isShared = panel.lines.length === 1;
  return node(
    "g",
    { class: "panel" },
    text(0, panel.top - 11, panel.title, { fill: palette.ink }),
    panel.ticks.map((tick) => [
      node("line", {
        ...{ x1: chart.left, x2: chart.left + chart.width, y1: yOf(tick), y2: yOf(tick) },
        stroke: isShared && tick === 0 ? palette.muted : palette.line,
      }),
      text(chart.left - 6, yOf(tick) + 4, panel.tickText(tick), { "text-anchor": "end" }),
    ]),
    panel.lines.map((read, side) =>
      path(
        comparison.places.map((place) => {
          const value = read(place);
          return value === null ? undefined : { x: xOf(place), y: yOf(value) };
        }),
        { stroke: (!isShared && COLOURS[side]) || palette.ink, "stroke-width": side === 0 && !isShared ? 2 : 1.4 },
      ),
    ),
    panel === panels[0] &&
      apexes(comparison).map(({ name, place, speed }) =>
        text(xOf(place), yOf(speed) + 13, name, { "text-anchor": "middle", "font-size": 10 }),
      ),
  );
}

/** The slowest place of each braking zone, under the zone's number. */
function apexes({ zones }: Comparison): { name: string; place: Place; speed: number }[] {
  const speedAt = ({ cars }: Place): number => Math.min(cars[0].speed_kph, cars[1].speed_kph);
  return zones.slice(1).map(({ places }, at) => {
    const place = places.reduce((slowest, each) => (speedAt(each) < speedAt(slowest) ? each : slowest));
    return { name: String(at + 1), place, speed: speedAt(place) };
  });
}

function drawMap({ comparison, palette, spots }: Scene, box: Box): Markup {
  const fasterIn = ({ loss_s }: Stretch): string => (loss_s === 0 ? palette.muted : COLOURS[loss_s > 0 ? 0 : 1]);
  const badge = (place: Place | undefined, name: string): Content => {
    const spot = place && spots.get(place);
    return (
      spot && [
        node("circle", { cx: spot.x, cy: spot.y, r: 7, fill: palette.surface, stroke: palette.muted }),
        text(spot.x, spot.y + 3.3, name, { "text-anchor": "middle", "font-size": 9, fill: palette.ink }),
      ]
    );
  };
  return node(
    "g",
    { class: "circuit" },
    text(box.left + box.width / 2, box.top - 44, "Faster in each mini-sector", {
      "text-anchor": "middle",
      fill: palette.ink,
    }),
    text(box.left + box.width / 2, box.top - 28, "S is the start, and numbers are braking zones", {
      "text-anchor": "middle",
      "font-size": 11,
    }),
    comparison.miniSectors.map((part) =>
      path(
        part.places.map((place) => spots.get(place)),
        { stroke: fasterIn(part), "stroke-width": 6, "stroke-linecap": "round" },
      ),
    ),
    apexes(comparison).map(({ name, place }) => badge(place, name)),
    badge(comparison.places[0], "S"),
  );
}

function cursors(scene: Scene): Content {
  const { comparison, chart, palette, panels, spots, xOf } = scene;
  const { places, labels } = comparison;
  // Strips narrower than a pixel could not be pointed at. They are counted back from the finish, so that it has one.
  const every = Math.ceil(places.length / chart.width);
  const stripWidth = (every * chart.width) / (places.length - 1);
  const halo = { stroke: palette.surface, "stroke-width": 4, "paint-order": "stroke" };
  const readings = (panel: Panel, place: Place): Content =>
    panel.lines.map((read, side) => {
      const value = read(place);
      const reading = value === null ? "?" : panel.reading(value);
      return panel.lines.length === 1
        ? `${reading} at ${metres(place.distance_m)}`
        : node("tspan", { fill: COLOURS[side] ?? "", dx: side * 10 }, `${labels[side]}: ${reading}`);
    });
  return places
    .filter((_, at) => (places.length - 1 - at) % every === 0)
    .map((place) => {
      const [x, spot] = [xOf(place), spots.get(place)];
      const strip = { x: x - stripWidth / 2, y: chart.top, width: stripWidth + 4, height: chart.height };
      return node(
        "g",
        { class: "cursor" },
        node("rect", { ...strip, fill: "none", "pointer-events": "all" }),
        node(
          "g",
          { display: "none", "pointer-events": "none", fill: palette.ink, "text-anchor": "end", "font-weight": 600 },
          upright(scene, x, { stroke: palette.ink }),
          panels.map((panel) => text(chart.left + chart.width, panel.top - 11, readings(panel, place), halo)),
          spot && node("circle", { cx: spot.x, cy: spot.y, r: 6, stroke: palette.surface, "stroke-width": 2 }),
        ),
      );
    });
}
