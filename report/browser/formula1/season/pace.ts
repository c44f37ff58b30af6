import type { Page } from "../../../page-data.js";
import { type MatrixCell, matrix } from "../../charts/matrix.js";
import { distinct, rowsOf } from "../../data.js";
import { gapPercent } from "../../format.js";
import { card } from "../../ui/card.js";
import { scroller } from "../../ui/table.js";
import { addressOf } from "../links.js";

interface TeamPace {
  readonly session_key: number;
  readonly meeting_name: string | null;
  readonly circuit_short_name: string | null;
  readonly constructor_ref: string;
  readonly team_name: string;
  readonly pace_gap_pct: number;
  readonly median_pace_gap_pct: number;
  readonly is_missing_laps: boolean;
}

/** A team this far off the pace, or further, gets the faintest shade. */
const FAINTEST_PCT = 2.5;
const MEDIAN = "Median";

export function paceCard(page: Page, backfill: string): HTMLElement {
  const pace = rowsOf<TeamPace>(page, "pace");
  const circuits = new Map(
    pace.all.map((row) => [String(row.session_key), row.circuit_short_name ?? row.meeting_name ?? ""]),
  );
  const teams = [...new Map(pace.all.map((row) => [row.team_name, row.median_pace_gap_pct]))].sort(
    (a, b) => a[1] - b[1],
  );
  const refs = new Map(pace.all.map((row) => [row.team_name, row.constructor_ref]));
  const cell = (column: string, row: string, gap: number, where: string, lacksLaps = false): MatrixCell => ({
    column,
    row,
    shade: Math.max(0, 1 - gap / FAINTEST_PCT) ** 2,
    text: `${gap.toFixed(1)}${lacksLaps ? "*" : ""}`,
    tip: [
      row,
      where,
      gap === 0 ? "Fastest" : `${gapPercent(gap)} to the fastest`,
      ...(lacksLaps ? ["Some laps are missing"] : []),
    ],
  });
  const cells = [
    ...teams.map(([team, median]) => cell(MEDIAN, team, median, "Median of the season")),
    ...pace.all.map((row) =>
      cell(String(row.session_key), row.team_name, row.pace_gap_pct, row.meeting_name ?? "", row.is_missing_laps),
    ),
  ];
  return card({
    title: "Pace by race",
    about:
      "How far each team's faster car was off the best race pace, in per cent of a lap. The stronger the shade, the faster.",
    data: [pace],
    doubt:
      pace.all.some(({ is_missing_laps }) => is_missing_laps) && "A figure marked * rests on a race that lacks laps.",
    empty: pace.all.length === 0 && `The lake has no laps of this season's Grands Prix. ${backfill} fetches them.`,
    draw: (width) =>
      scroller(
        "Pace by race",
        matrix(width, {
          description: "Each team's gap in race pace at each Grand Prix",
          cells,
          columns: distinct([MEDIAN, ...circuits.keys()]),
          rows: teams.map(([team]) => team),
          rowHref: (team) => addressOf("team", refs.get(team) ?? team),
          columnHref: (key) => (key === MEDIAN ? undefined : addressOf("race", key)),
          columnName: (key) => circuits.get(key) ?? key,
        }),
      ),
  });
}
