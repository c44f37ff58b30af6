import * as Plot from "@observablehq/plot";
import { plot, tip, wholeTicks, widestText } from "../../charts/plot.js";
import { distinct, extent, rowsOf } from "../../data.js";
import { counted, lapTime } from "../../format.js";
import { card } from "../../ui/card.js";
import { legend } from "../../ui/controls.js";
import { swatch } from "../../ui/dom.js";
import { DOUBT_MARK, lacking, type RaceContext, withDrivers } from "./context.js";

interface Stint {
  readonly driver_number: number;
  readonly compound: string | null;
  readonly first_lap: number;
  readonly last_lap: number;
  readonly tyre_age_at_start_laps: number | null;
  readonly median_clean_lap_s: number | null;
  readonly degradation_s: number | null;
  readonly is_tyre_data_doubtful: boolean;
}

const UNKNOWN = { name: "Unknown", letter: "?", colour: "#777f8b", ink: "#fff" };
const COMPOUNDS: Readonly<Record<string, typeof UNKNOWN>> = {
  SOFT: { name: "Soft", letter: "S", colour: "#d93a35", ink: "#fff" },
  MEDIUM: { name: "Medium", letter: "M", colour: "#f2c94c", ink: "#1a1c20" },
  HARD: { name: "Hard", letter: "H", colour: "#d9dce1", ink: "#1a1c20" },
  INTERMEDIATE: { name: "Intermediate", letter: "I", colour: "#5cba72", ink: "#1a1c20" },
  WET: { name: "Wet", letter: "W", colour: "#2f6fd0", ink: "#fff" },
};

export function tyresCard(context: RaceContext): HTMLElement {
  const rows = rowsOf<Stint>(context.page, "stints");
  const stints = withDrivers(context, rows.all).map((stint) => ({
    ...stint,
    tyre: COMPOUNDS[stint.compound ?? ""] ?? UNKNOWN,
    mark: stint.is_tyre_data_doubtful ? DOUBT_MARK : "",
    from: stint.first_lap - 1,
    laps: stint.last_lap - stint.first_lap + 1,
    middle: (stint.first_lap - 1 + stint.last_lap) / 2,
  }));
  const used = distinct(stints.map(({ tyre }) => tyre));
  const cars = [...context.drivers.keys()].filter((car) => stints.some(({ driver_number }) => driver_number === car));
  const labelOf = (car: number): string => context.drivers.get(car)?.label ?? "";
  const lastLap = extent(stints.map(({ last_lap }) => last_lap))[1];
  return card({
    title: "Tyre strategy",
    about: `Each stint's compound and length in laps, in finishing order.${
      stints.some(({ mark }) => mark) ? ` ${DOUBT_MARK} marks a stint whose tyres are in doubt.` : ""
    }`,
    data: [rows],
    empty: stints.length === 0 && lacking(context, "stints"),
    legend: legend(
      [...Object.values(COMPOUNDS), UNKNOWN]
        .filter((tyre) => used.includes(tyre))
        .map(({ colour, name }) => [swatch(colour, "box"), name]),
    ),
    draw: (width) => {
      const room = (laps: number): number => (laps / lastLap) * (width - 50);
      return plot("Each driver's tyre stints", width, {
        height: cars.length * 23 + 48,
        marginTop: 4,
        marginLeft: widestText(cars.map(labelOf)) + 10,
        marginRight: 8,
        x: { label: "Lap", domain: [0, lastLap], ticks: wholeTicks([0, lastLap], width), tickFormat: "d" },
        y: { type: "band", domain: cars, tickFormat: labelOf, padding: 0.2 },
        color: { type: "identity" },
        marks: [
          Plot.barX(stints, {
            x1: "from",
            x2: "last_lap",
            y: "driver_number",
            fill: ({ tyre }) => tyre.colour,
            insetRight: 2,
            rx: 3,
          }),
          Plot.text(stints, {
            x: "middle",
            y: "driver_number",
            dx: -1,
            text: ({ tyre, laps, mark }) =>
              room(laps) > 46
                ? `${room(laps) > 110 ? tyre.name : tyre.letter}${mark} · ${laps}`
                : room(laps) > 13
                  ? `${tyre.letter}${mark}`
                  : mark,
            fill: ({ tyre }) => tyre.ink,
            fontSize: 11,
            className: "values",
          }),
          tip(
            stints,
            (stint) => [
              stint.series.name,
              `${stint.tyre.name}, laps ${stint.first_lap} to ${stint.last_lap}`,
              Boolean(stint.tyre_age_at_start_laps) &&
                `Used for ${counted(stint.tyre_age_at_start_laps ?? 0, "lap")} before`,
              stint.median_clean_lap_s !== null && `Median clean lap ${lapTime(stint.median_clean_lap_s)}`,
              stint.degradation_s !== null && `Degradation ${stint.degradation_s.toFixed(3)} s a lap`,
              stint.is_tyre_data_doubtful && "In doubt: OpenF1's stints disagree with the stops or the rules",
            ],
            { x: "middle", y: "driver_number", maxRadius: width } as Plot.TipOptions,
            Plot.pointerY,
          ),
        ],
      });
    },
  });
}
