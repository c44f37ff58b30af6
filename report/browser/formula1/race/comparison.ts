import {
  both,
  compareLaps,
  type Pair,
  type TracedLap,
  type TracePoint,
} from "../../../formula1/comparison/compare-laps.js";
import { drawComparison, THEMED } from "../../../formula1/comparison/drawing.js";
import { type SummaryTable, summarise } from "../../../formula1/comparison/summary.js";
import type { Markup } from "../../../picture/markup.js";
import { choose, chosen } from "../../address.js";
import { loadPage, type Rows, rowsOf } from "../../data.js";
import { lapTime } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { announce, choice, select } from "../../ui/controls.js";
import type { Table } from "../../ui/csv.js";
import { type Child, el, fill, svg } from "../../ui/dom.js";
import { table } from "../../ui/table.js";
import { withCursor } from "./comparison-cursor.js";
import type { RaceContext } from "./context.js";

interface BestLap extends TracedLap {
  readonly session_key: number;
  readonly session_name: string;
}

/** The choice that names the two drivers in the address. */
const PAIR = "compare";

const idOf = (lap: BestLap): string => lap.driver_code ?? String(lap.driver_number);

export function comparisonCard({ page, race }: RaceContext): HTMLElement {
  const sessions = new Map(
    ["qualifyingTraces", "traces"]
      .map((name) => rowsOf<BestLap>(page, name))
      .flatMap((laps) => (laps.all[1] ? [[laps.all[1].session_name, laps] as const] : [])),
  );
  const session = choice("Compare in", [...sessions.keys()]);
  const pickers = el("div", "controls");
  const traces = new Map<BestLap, Rows<TracePoint> | Error | undefined>();
  let pair: BestLap[] = [];

  /** The drivers in the address. The fastest others stand in for any who have no lap in this session. */
  function offer(): void {
    const laps = sessions.get(session.value)?.all ?? [];
    const ids = chosen(PAIR)?.split(",") ?? [];
    const wanted = [0, 1].map((side) => laps.find((lap) => idOf(lap) === ids[side]));
    const others = laps.filter((lap) => !wanted.includes(lap));
    pair = wanted.flatMap((lap) => lap ?? others.shift() ?? []);
    const options = laps.map(
      (lap, at) =>
        [String(at), `${lap.driver_code ?? `#${lap.driver_number}`} ${lapTime(lap.lap_duration_s)}`] as const,
    );
    const picker = (lap: BestLap, side: number): HTMLElement =>
      select(side === 0 ? "First driver" : "Second driver", options, String(laps.indexOf(lap)), (at) => {
        pair[side] = laps[Number(at)] ?? lap;
        choose(PAIR, pair.map(idOf).join(","));
      });
    fill(pickers, ...pair.map(picker));
  }

  /** Undefined until its file has loaded, when the card is drawn again. */
  function traceOf(lap: BestLap): Rows<TracePoint> | Error | undefined {
    if (!traces.has(lap)) {
      traces.set(lap, undefined);
      void loadPage(`lap-${lap.session_key}-${lap.driver_number}`)
        .then((file) => traces.set(lap, rowsOf(file, "trace")))
        .catch((error: Error) => traces.set(lap, error))
        .then(() => announce(pickers));
    }
    return traces.get(lap);
  }

  offer();
  session.element.addEventListener("change", offer);
  let shown: Child[] = [el("p", "note loading", "Loading the laps…")];
  return card({
    title: "Lap comparison",
    about: "Each driver's best lap with sound telemetry.",
    data: () => [sessions.get(session.value), ...pair.map((lap) => traces.get(lap))].filter(isRows),
    csv: () => bothTraces(pair, traces),
    empty:
      sessions.size === 0 &&
      `The lake has telemetry of fewer than two drivers. \`f1lake backfill --session ${race.qualifying_key ?? race.session_key} --telemetry\` fetches it.`,
    controls: [session.element],
    legend: pickers,
    draw: (width) => {
      const laps = pair as readonly BestLap[] as Pair<BestLap>;
      const [first, second] = both(laps, traceOf);
      const error = [first, second].find((each) => each instanceof Error);
      if (error) return emptyState(error.message);
      // While a lap loads the last drawing stays, so that the page does not jump.
      if (isRows(first) && isRows(second)) shown = draw(width, laps, [first.all, second.all]);
      return shown;
    },
  });
}

function isRows<T extends object>(loaded: T | Error | undefined): loaded is T {
  return loaded !== undefined && !(loaded instanceof Error);
}

/** One lap's points below the other's. */
function bothTraces(pair: readonly BestLap[], traces: ReadonlyMap<BestLap, Table | Error | undefined>): Table {
  const ofLap = ["session_name", "driver_code", "driver_name", "lap_number"] as const;
  const tables = pair.map((lap) => {
    const trace = traces.get(lap);
    if (!isRows(trace)) throw trace ?? new Error("The laps are still loading.");
    const rows = trace.rows.map((row) => [...ofLap.map((name) => lap[name]), ...row]);
    return { columns: [...ofLap, ...trace.columns], rows };
  });
  return { columns: tables[0]?.columns ?? [], rows: tables.flatMap(({ rows }) => rows) };
}

function draw(width: number, laps: Pair<BestLap>, traces: Pair<readonly TracePoint[]>): Child[] {
  const comparison = compareLaps(laps, traces);
  const { verdict, tables, notes } = summarise(comparison);
  return [
    el("p", "verdict", `${laps[0].session_name}: ${verdict}`),
    withCursor(built(drawComparison(comparison, width, THEMED))),
    el("div", "splits", ...tables.map(tableOf)),
    el("p", "note", notes.join(" ")),
  ];
}

function built({ tag, attributes, children }: Markup): SVGElement {
  const nodes = children.map((child) => (typeof child === "string" ? document.createTextNode(child) : built(child)));
  return svg(tag, attributes, ...nodes);
}

function tableOf({ title, head, rows }: SummaryTable): HTMLElement {
  const columns = head.map((name, at) => ({
    title: name,
    isNumber: at > 0,
    isMinor: name === "From",
    cell: (row: readonly string[]) => row[at],
  }));
  return el("div", {}, el("p", "about", title), table(title, rows, columns));
}
