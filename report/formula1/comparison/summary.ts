// A comparison in words and tables, the same in the terminal, on its own page and in the report.
import { grouped } from "../../../common/wording.js";
import { lapTime } from "../../browser/format.js";
import { both, type Comparison, type Stretch, slowestIn, type TracedLap } from "./compare-laps.js";

export interface Summary {
  readonly verdict: string;
  readonly tables: readonly SummaryTable[];
  /** What is unusual about these two laps. */
  readonly remarks: readonly string[];
  /** The remarks, after what holds for every comparison. */
  readonly notes: readonly string[];
}

export interface SummaryTable {
  readonly title: string;
  /** Every column but the first holds numbers. */
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export function signed(seconds: number): string {
  return `${seconds > 0 ? "+" : ""}${seconds.toFixed(3)}`;
}

export function metres(distance: number): string {
  return `${grouped(Math.round(distance))} m`;
}

const nameOf = (lap: TracedLap): string => lap.driver_name ?? `Car ${lap.driver_number}`;

export function lapTitle(lap: TracedLap): string {
  return `${nameOf(lap)}, lap ${lap.lap_number}: ${lapTime(lap.lap_duration_s)}`;
}

export function summarise({ laps, labels, places, sectors, zones }: Comparison): Summary {
  const [first, second] = labels;
  const gap = places.at(-1)?.delta_s ?? 0;
  const losses = ({ loss_s, to }: Stretch): string[] => [signed(loss_s), signed(to.delta_s)];
  const remarks = both(laps, (lap, side) => remarksOn(lap, labels[side])).flat();
  const lossHead = [`${second} loses`, "Gap"];
  const bySector: SummaryTable = {
    title: "By sector",
    head: ["Sector", first, second, ...lossHead],
    rows: sectors.map((sector, at) => [
      String(at + 1),
      ...both(sector.to.cars, (car, side) => (car.elapsed_s - sector.from.cars[side].elapsed_s).toFixed(3)),
      ...losses(sector),
    ]),
  };
  const byZone: SummaryTable = {
    title: "By braking zone, up to the next, with minimum speeds in km/h",
    head: ["Zone", "From", `${first} min`, `${second} min`, ...lossHead],
    rows: zones.flatMap((zone, at) =>
      zone.places.length < 2
        ? []
        : [
            [
              at === 0 ? "Start" : String(at),
              metres(zone.from.distance_m),
              ...both(labels, (_, side) => (at === 0 ? "" : String(slowestIn(zone.places, side)))),
              ...losses(zone),
            ],
          ],
    ),
  };
  return {
    verdict:
      gap === 0
        ? `${second} and ${first} set the same time.`
        : `${second} is ${Math.abs(gap).toFixed(3)} s ${gap > 0 ? "slower" : "faster"} than ${first}.`,
    tables: sectors.length > 0 ? [bySector, byZone] : [byZone],
    remarks,
    notes: [
      "Gaps are official at the timing lines. Elsewhere they are estimates: allow a tenth, and more in slow corners.",
      ...remarks,
    ],
  };
}

function remarksOn(lap: TracedLap, label: string): string[] {
  return [
    lap.untraced_best_s !== null &&
      `${nameOf(lap)}'s best lap, ${lapTime(lap.untraced_best_s)}, has no trace. This is the best that has one.`,
    !lap.has_sector_times && `${label}'s lap lacks sound sector times, so only the gap at the finish is official.`,
    !lap.is_clean_lap && `${label}'s lap is not a clean one.`,
  ].filter((remark) => remark !== false);
}
