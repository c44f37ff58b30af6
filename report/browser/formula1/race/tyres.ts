import * as Plot from "@observablehq/plot";
import { plot, tip, wholeTicks, widestText } from "../../charts/plot.js";
import { numbersIn } from "../../charts/runs.js";
import { rowsOf } from "../../data.js";
import { counted, lapTime } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import type { Child } from "../../ui/dom.js";
import { chosenDrivers } from "./chosen.js";
import { tyreLegend, tyreOf } from "./compounds.js";
import { type Drive, lacking, type RaceContext } from "./context.js";
import { driverAxis } from "./driver-axis.js";
import { shading } from "./shading.js";
import { estimate, type Wear } from "./wear.js";

interface Stint {
  readonly driver_number: number;
  readonly compound: string | null;
  readonly first_lap: number;
  readonly last_lap: number;
  readonly tyre_age_at_start_laps: number | null;
  readonly clean_laps: number | null;
  readonly median_clean_lap_s: number | null;
  readonly degradation_s: number | null;
  readonly is_tyre_data_doubtful: boolean;
  readonly doubt_reason: string | null;
}

const DOUBTS: Readonly<Record<string, string>> = {
  misplaced: "OpenF1's tyre changes do not match the stops",
  impossible_age: "OpenF1 gives the tyres an impossible age",
  one_compound: "OpenF1 gives one compound for a whole dry race",
  cut_short: "OpenF1's stints end before the finish",
};

const ROW_PX = 23;

const doubtOf = ({ is_tyre_data_doubtful, doubt_reason }: Stint): string | false =>
  is_tyre_data_doubtful && (DOUBTS[doubt_reason ?? ""] ?? "OpenF1's stints disagree with the stops or the rules");

export function tyresCard(context: RaceContext): HTMLElement {
  const stints = rowsOf<Stint>(context.page, "stints");
  const chosen = chosenDrivers(context);
  const doubts = [...new Set(stints.all.flatMap((stint) => doubtOf(stint) || []))];
  return card({
    title: "Tyre strategy",
    about: "Each stint's compound and length in laps, in finishing order.",
    data: [stints, rowsOf(context.page, "wear")],
    doubt: doubts.length > 0 && `The tyres of a stint marked * are inferred. ${doubts.join(". ")}.`,
    empty: stints.all.length === 0 && lacking(context, "stints"),
    legend: chosen.element,
    draw: (width) => {
      const shown = stints.all.filter(({ driver_number: car }) => context.drivers.has(car) && chosen.has(car));
      if (shown.length === 0) return emptyState("The lake has no stints of the chosen drivers.");
      return [tyreLegend(shown.map(({ compound }) => tyreOf(compound))), ...strategyChart(context, width, shown)];
    },
  });
}

function strategyChart(context: RaceContext, width: number, stints: readonly Stint[]): Child[] {
  const drives = context.drives.filter(({ driver }) => stints.some((stint) => stint.driver_number === driver.car));
  const drivers = drives.map(({ driver }) => driver);
  const lastLap = Math.max(context.distance, ...stints.map(({ last_lap }) => last_lap));
  const marginLeft = widestText(drivers.map(({ label }) => label)) + 10;
  const lapWidth = (width - marginLeft - 8) / lastLap;
  const domain = [0.5, lastLap + 0.5] as const;
  const behind = shading(context.neutralisations.all, [], domain, width - marginLeft);
  // The tooltip takes the nearest point. With one for each car and lap, that is on the bar under the pointer.
  const cells = drives.flatMap((drive) => numbersIn([1, lastLap]).map((lap) => ({ drive, lap })));
  const label = (stint: Stint): string => {
    const { name, letter } = tyreOf(stint.compound);
    const laps = stint.last_lap - stint.first_lap + 1;
    const mark = stint.is_tyre_data_doubtful ? "*" : "";
    if (laps * lapWidth > 46) return `${laps * lapWidth > 110 ? name : letter}${mark} · ${laps}`;
    return laps * lapWidth > 13 ? `${letter}${mark}` : mark;
  };
  const drawing = plot("Each driver's tyre stints", width, {
    height: drives.length * ROW_PX + 70,
    marginTop: 26,
    marginLeft,
    marginRight: 8,
    x: { label: "Lap", domain, ticks: wholeTicks([1, lastLap], width), tickFormat: "d" },
    y: { type: "band", axis: null, domain: drivers.map(({ car }) => car), padding: 0.2 },
    color: { type: "identity" },
    marks: [
      behind.marks,
      driverAxis(drivers),
      Plot.barX(stints, {
        x1: ({ first_lap }) => first_lap - 0.5,
        x2: ({ last_lap }) => last_lap + 0.5,
        y: "driver_number",
        fill: ({ compound }) => tyreOf(compound).colour,
        insetRight: 2,
        rx: 3,
      }),
      Plot.text(stints, {
        x: ({ first_lap, last_lap }) => (first_lap + last_lap) / 2,
        y: "driver_number",
        dx: -1,
        text: label,
        fill: ({ compound }) => tyreOf(compound).ink,
        fontSize: 11,
        className: "values",
      }),
      tip(cells, ({ drive, lap }) => [drive.driver.name, ...lapTip(context, stints, drive, lap)], {
        x: "lap",
        y: ({ drive }) => drive.driver.car,
        maxRadius: Math.hypot(lapWidth, ROW_PX) / 2,
      } as Plot.TipOptions),
    ],
  });
  return [drawing, behind.legend];
}

function lapTip({ page }: RaceContext, stints: readonly Stint[], drive: Drive, lap: number): (string | false)[] {
  const stint = stints.find(
    (each) => each.driver_number === drive.driver.car && each.first_lap <= lap && lap <= each.last_lap,
  );
  if (!stint) return [lap > drive.lastLap ? `Did not complete lap ${lap}` : `The tyres of lap ${lap} are not known`];
  const { compound, tyre_age_at_start_laps: age, clean_laps, median_clean_lap_s, degradation_s } = stint;
  const wear = rowsOf<Wear>(page, "wear").all.find((each) => each.compound === compound);
  const doubt = doubtOf(stint);
  return [
    `${tyreOf(compound).name}, laps ${stint.first_lap} to ${stint.last_lap}`,
    Boolean(age) && `Used for ${counted(age ?? 0, "lap")} before`,
    median_clean_lap_s !== null &&
      `Median ${lapTime(median_clean_lap_s)} over ${counted(clean_laps ?? 0, "clean lap")}`,
    wear?.wear_s == null
      ? "The race's wear is not known"
      : `The race's wear: ${estimate(wear.wear_s, wear.wear_error_s, 3)} a lap`,
    degradation_s !== null && `This stint alone: ${degradation_s.toFixed(3).replace("-", "−")} s a lap`,
    doubt && `In doubt: ${doubt}`,
  ];
}
