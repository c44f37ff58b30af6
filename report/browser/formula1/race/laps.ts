import { type LineChart, lineChart, type Point } from "../../charts/lines.js";
import { NARROW_PX } from "../../charts/plot.js";
import type { Span } from "../../charts/runs.js";
import type { Series } from "../../charts/series.js";
import { extent, groupBy, type Rows, rowsOf } from "../../data.js";
import { gap, lapTime } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice, seriesPicker } from "../../ui/controls.js";
import type { Child } from "../../ui/dom.js";
import { type Drive, hasRetired, lacking, type RaceContext, withDrivers } from "./context.js";
import { hasPlace, type IsKnown, unknownLaps, unknownSpans } from "./missing.js";
import { shading } from "./shading.js";

interface TracedLap {
  readonly driver_number: number;
  readonly lap_number: number;
  readonly lap_duration_s: number;
  readonly rolling_avg_5lap_s: number;
}

interface LapChart extends Omit<LineChart, "x" | "height"> {
  readonly isKnown: IsKnown;
  readonly firstLap?: number;
  readonly height?: number;
}

/** Lines over the race's whole distance. They break at a lap without a value, and what most of them lack is hatched. */
function lapChart({ drives, distance, neutralisations }: RaceContext, width: number, chart: LapChart): Child[] {
  const { points, isKnown, firstLap = 1, height = width < NARROW_PX ? 340 : 420 } = chart;
  const domain: Span = [firstLap, Math.max(firstLap + 1, distance)];
  const shown = drives.filter(({ driver }) => points.some(({ series }) => series === driver));
  const retired: Series[] = shown.filter(({ result }) => hasRetired(result)).map(({ driver }) => driver);
  const behind = shading(neutralisations.all, unknownSpans(shown, isKnown, 0.5), domain, width);
  return [
    lineChart(width, {
      ...chart,
      // In finishing order, which settles whose name is on top where lines end level.
      points: shown.flatMap(({ driver }) => points.filter(({ series }) => series === driver)),
      x: { label: "Lap", domain },
      height,
      step: 1,
      finish: chart.finish ?? ((last, isNearEnd) => (isNearEnd && !retired.includes(last.series) ? last.y : undefined)),
      behind: behind.marks,
    }),
    behind.legend,
  ];
}

export function traceCard(context: RaceContext): HTMLElement {
  const traceOf = (name: string): { rows: Rows<TracedLap>; points: Point[] } => {
    const rows = rowsOf<TracedLap>(context.page, name);
    const points = withDrivers(context, rows.all).map(
      (lap): Point => ({
        series: lap.series,
        x: lap.lap_number,
        y: lap.rolling_avg_5lap_s,
        tip: [
          `Lap ${lap.lap_number}: ${lapTime(lap.lap_duration_s)}`,
          `Five-lap mean ${lapTime(lap.rolling_avg_5lap_s)}`,
        ],
      }),
    );
    return { rows, points };
  };
  const traces = { "Racing laps": traceOf("racingTrace"), "All laps": traceOf("trace") };
  const everyLap = traces["All laps"].points;
  const picker = seriesPicker(drawn(context, everyLap), 5);
  const kind = choice("Laps", traces["Racing laps"].points.length > 0 ? ["Racing laps", "All laps"] : ["All laps"]);
  return card({
    title: "Race trace",
    about:
      "Each driver's mean time over the last five laps. Lower is faster. A line breaks at a lap that is left out: " +
      "always an out-lap, and for racing laps also the start, in-laps, safety cars and spins.",
    data: () => [traces[kind.value].rows, context.neutralisations],
    empty: everyLap.length === 0 && lacking(context, "laps"),
    controls: [kind.element],
    legend: picker.element,
    draw: (width) => {
      const { points } = traces[kind.value];
      const shown = points.filter(({ series }) => picker.value.has(series));
      const [fastest, slowest] = extent((shown.length > 0 ? shown : points).map(({ y }) => y));
      const room = Math.max(0.2, (slowest - fastest) * 0.04);
      const decimals = slowest - fastest < 6 ? 1 : 0;
      return lapChart(context, width, {
        description: "Rolling five-lap mean of lap times",
        points: shown,
        // The first lap often has no time, and is no loss to a trace.
        isKnown: (lap) => lap.is_timed || lap.lap_number === 1,
        y: { domain: [fastest - room, slowest + room], ticks: 6, tickFormat: (time) => lapTime(time, decimals) },
        marginLeft: decimals ? 50 : 42,
      });
    },
  });
}

export function gapCard(context: RaceContext): HTMLElement {
  const periods = context.neutralisations.all;
  const points = withDrivers(context, context.laps.all).flatMap(
    ({ series, lap_number: x, running_position: place, gap_to_leader_s: y }): Point[] =>
      y === null ? [] : [{ series, x, y, tip: lapTip(x, place, y) }],
  );
  const picker = seriesPicker(drawn(context, points), 10);
  // Cars that wait out a red flag cross the line minutes apart, which would flatten the rest of the race.
  const isStopped = ({ x }: Point): boolean =>
    periods.some(({ status, first_lap, last_lap }) => status === "red_flag" && x >= first_lap && x <= (last_lap ?? x));
  return card({
    title: "Gap to the leader",
    about: "Seconds behind the leader at the end of each lap, on the road.",
    data: [context.laps, context.neutralisations],
    empty: points.length === 0 && lacking(context, "gaps"),
    legend: picker.element,
    draw: (width) => {
      const shown = points.filter(({ series }) => picker.value.has(series));
      const widest = Math.max(1, extent(shown.filter((point) => !isStopped(point)).map(({ y }) => y))[1]);
      return lapChart(context, width, {
        description: "Each driver's gap to the leader by lap",
        points: shown,
        isKnown: (lap) => lap.gap_to_leader_s !== null,
        y: { domain: [widest * 1.04, widest * -0.02], ticks: 6, tickFormat: (seconds) => `${seconds} s` },
        marginLeft: 44,
      });
    },
  });
}

export function positionsCard(context: RaceContext): HTMLElement {
  const { drives } = context;
  const grid = drives.flatMap(({ driver: series, result: { grid_position: slot } }): Point[] =>
    slot ? [{ series, x: 0, y: slot, tip: [`P${slot} on the grid`] }] : [],
  );
  const laps = withDrivers(context, context.laps.all).flatMap(
    ({ series, lap_number: x, running_position: y, gap_to_leader_s }): Point[] =>
      y === null ? [] : [{ series, x, y, tip: lapTip(x, y, gap_to_leader_s) }],
  );
  const points = [...grid, ...laps];
  const last = Math.max(extent(points.map(({ y }) => y))[1], ...drives.map(({ result }) => result.position ?? 0));
  const picker = seriesPicker(drawn(context, points));
  const finishers = drives.filter(({ result }) => result.result_status === "finished");
  const endsUnseen = (drive: Drive): boolean => unknownLaps(drive, hasPlace).includes(drive.lastLap);
  const isFinishUnknown = finishers.some(endsUnseen);
  const classified = ({ series }: Point): number | undefined =>
    finishers.find(({ driver }) => driver === series)?.result.position ?? undefined;
  const notes = [
    "The order on the road at the end of each lap, before penalties.",
    grid.length > 0 && "Lap 0 is the grid.",
    isFinishUnknown && "The order at the flag is not known, so the names on the right are the official result.",
  ];
  return card({
    title: "Positions by lap",
    about: notes.filter(Boolean).join(" "),
    data: [context.laps, context.neutralisations],
    empty: laps.length === 0 && lacking(context, "running order"),
    legend: picker.element,
    draw: (width) =>
      lapChart(context, width, {
        description: "Each driver's position by lap",
        points: points.filter(({ series }) => picker.value.has(series)),
        isKnown: hasPlace,
        firstLap: grid.length > 0 ? 0 : 1,
        y: {
          domain: [last + 0.5, 0.5],
          ticks: [1, 5, 10, 15, 20].filter((place) => place <= last),
          tickFormat: (place) => `P${place}`,
        },
        height: 70 + Math.max(8, last) * (width < NARROW_PX ? 18 : 22),
        curve: "monotone-x",
        finish: isFinishUnknown ? classified : undefined,
      }),
  });
}

function lapTip(lap: number, place: number | null, behind: number | null): Point["tip"] {
  return [
    place === null ? `After lap ${lap}` : `P${place} after lap ${lap}`,
    Boolean(behind) && `${gap(behind)} to the leader`,
  ];
}

function drawn({ drivers }: RaceContext, points: readonly Point[]): Series[] {
  const lines = groupBy(points, ({ series }) => series);
  return [...drivers.values()].filter((series) => lines.has(series));
}
