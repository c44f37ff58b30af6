import * as Plot from "@observablehq/plot";
import { laidFlat } from "../../../formula1/comparison/circuit.js";
import { type Drawing, LABEL, plot, tip } from "../../charts/plot.js";
import { rampLegend } from "../../charts/ramp.js";
import { INK, SURFACE } from "../../colour.js";
import { extent, rowsOf } from "../../data.js";
import { lapTime } from "../../format.js";
import { card } from "../../ui/card.js";
import { el } from "../../ui/dom.js";
import { driverLink } from "../links.js";
import type { RaceContext } from "./context.js";

interface Sample {
  readonly session_name: string;
  readonly driver_name: string | null;
  readonly driver_ref: string | null;
  readonly lap_number: number;
  readonly lap_duration_s: number;
  readonly elapsed_s: number;
  readonly x: number;
  readonly y: number;
  readonly speed_kph: number;
  readonly gear: number | null;
}

const MARGIN = 22;

export function trackCard({ page, race }: RaceContext): HTMLElement {
  const ofRace = rowsOf<Sample>(page, "track");
  const samples = ofRace.all.length > 1 ? ofRace : rowsOf<Sample>(page, "qualifyingTrack");
  const [lap] = samples.all;
  const session = race.has_laps ? race.session_key : (race.qualifying_key ?? race.session_key);
  return card({
    title: "Speed around the track",
    legend:
      lap &&
      el(
        "p",
        "about",
        "The fastest lap with telemetry: ",
        driverLink(lap.driver_ref, lap.driver_name ?? "an unnamed driver"),
        `'s ${lapTime(lap.lap_duration_s)}, on lap ${lap.lap_number} of the ${lap.session_name.toLowerCase()}.`,
      ),
    data: [samples],
    empty:
      samples.all.length < 2 &&
      `The lake has no telemetry for this race. \`f1lake backfill --session ${session} --telemetry\` fetches it.`,
    draw: (width) => {
      const drawing = trackMap(width, laidFlat(samples.all));
      return [drawing, rampLegend(drawing, "Speed (km/h)")];
    },
  });
}

function trackMap(width: number, samples: readonly Sample[]): Drawing {
  const [left, right] = extent(samples.map(({ x }) => x));
  const [bottom, top] = extent(samples.map(({ y }) => y));
  const height = Math.min(330, width * 0.75);
  // One scale for both axes, or the circuit would be stretched.
  const unitsPerPixel = Math.max((right - left) / (width - 2 * MARGIN), (top - bottom) / (height - 2 * MARGIN));
  const around = (low: number, high: number, pixels: number): number[] =>
    [-1, 1].map((side) => (low + high + side * unitsPerPixel * pixels) / 2);
  const position = { x: "x", y: "y" };
  const start = samples.slice(0, 1);
  return plot("The circuit, coloured by speed", width, {
    height,
    margin: 0,
    marginTop: 0,
    marginBottom: 0,
    x: { axis: null, domain: around(left, right, width) },
    y: { axis: null, domain: around(bottom, top, height) },
    color: { type: "linear", scheme: "plasma", range: [0.08, 0.92] },
    marks: [
      Plot.line(samples, { ...position, stroke: "var(--line)", strokeWidth: 13, curve: "linear-closed" }),
      Plot.line(samples, { ...position, z: null, stroke: "speed_kph", strokeWidth: 7, className: "track" }),
      Plot.dot(start, { ...position, r: 5, fill: SURFACE, stroke: INK, strokeWidth: 2 }),
      Plot.text(start, { ...LABEL, ...position, text: () => "Start", dy: -16, stroke: SURFACE }),
      tip(
        samples,
        ({ speed_kph, gear, elapsed_s }) => [
          `${speed_kph} km/h`,
          gear !== null && `Gear ${gear}`,
          `${lapTime(elapsed_s, 1)} into the lap`,
        ],
        position,
      ),
    ],
  });
}
