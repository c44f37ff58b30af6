import { expect, test } from "vitest";
import { chooseFields } from "../../../report/charts/choose-fields.js";
import { columnsOf } from "../../../report/charts/columns.js";
import { chartData } from "../../../report/charts/query-rows.js";
import { periodOf } from "../../../report/formula1/charts/period.js";
import { formula1Style } from "../../../report/formula1/charts/style.js";

const typeOf = (value) => (typeof value === "number" ? "DOUBLE" : /^\d{4}-/.test(value) ? "DATE" : "VARCHAR");

function chosen(columns, given) {
  const values = Object.values(columns);
  const rows = values[0].map((_, at) => values.map((column) => column[at]));
  const data = chartData({ sql: "", names: Object.keys(columns), types: rows[0].map(typeOf), rows }, formula1Style);
  const { kind, x, y, colour } = chooseFields(given, columnsOf(data));
  return [kind, x, y, colour].filter(Boolean).join(" ");
}

const driver = ["A", "B", "C", "D"];
const pairs = ["A", "A", "B", "B"];
const lap = [1, 2, 1, 2];
const wins = [9, 40, 2, 17];

test.each([
  [{ driver, wins }, {}, "bar wins driver"],
  [{ driver, wins }, { x: "DRIVER" }, "bar driver wins"],
  [{ driver, wins }, { y: "driver" }, "bar wins driver"],
  [{ driver, wins }, { kind: "line" }, "line driver wins"],
  [{ driver, wins }, { logScale: true }, "dots driver wins"],
  [{ driver, q3_s: [80, 81, 82, 83] }, {}, "dots q3_s driver"],
  [{ driver, team: pairs, wins }, {}, "bar wins driver team"],
  [{ team: pairs, tyre: ["S", "M", "S", "M"], wins }, {}, "bar wins team tyre"],
  [{ season: [2003, 2001, 2002, 2004], wins }, {}, "line season wins"],
  [{ season: [2003, 2001, 2002, 2004], wins }, { kind: "bar" }, "bar season wins"],
  [{ day: ["2025-01-03", "2025-01-01", "2025-02-01", "2025-03-01"], wins }, {}, "line day wins"],
  [{ round: [1, 2, 3, 4], race: driver, wins }, {}, "line round wins"],
  [{ driver: pairs, lap, wins }, {}, "line lap wins driver"],
  [{ lap, wins, driver: pairs }, { kind: "line", x: "lap", y: "wins" }, "line lap wins driver"],
  [{ lap, wins }, {}, "dots lap wins"],
  [{ driver, wins, poles: [3, 1, 4, 1] }, {}, "dots wins poles driver"],
  [{ driver, team: pairs, wins }, { x: "wins", y: "driver" }, "bar wins driver"],
  [{ driver: pairs, lap, wins }, { kind: "heatmap" }, "heatmap lap driver wins"],
  [{ driver, team: pairs, lap, wins }, {}, "table"],
  [{ driver, team: pairs }, {}, "table"],
  [{ driver, wins }, { x: "mood" }, "bar mood driver"],
])("%j with %j is drawn as: %s", (columns, given, expected) => {
  expect(chosen(columns, given)).toBe(expected);
});

test.each([
  ["lap_duration_s", [83.4, 12, 84, null], "clock_s"],
  ["avg(lap_duration_s)", [83.4], "clock_s"],
  ["rolling_avg_5lap_s", [83.4], "clock_s"],
  ["Best lap", [83.4], "clock_s"],
  ["q3_ms", [83_400], "clock_ms"],
  ["lap_consistency_s", [61], undefined],
  ["gap_to_leader_s", [95], undefined],
  ["lap_time_trend_s", [0.2], undefined],
  ["lap_number", [50], undefined],
  ["fastest_laps", [67], undefined],
  ["running_position", [1, 20], "place"],
  ["fastest_lap_rank", [1], "place"],
  ["positions_gained", [3], undefined],
  ["grid_penalty", [5], undefined],
])("%s with %j is %s", (column, values, measure) => {
  expect(formula1Style.measureOf(column, values)).toBe(measure);
});

test.each([
  ["from t where season = 2024", [], [], { seasons: ["2024"] }],
  ["from t where t.SESSION_KEY in (9839, 9928)", [], [], { sessions: ["9839", "9928"] }],
  ["from t where race_ref='2024-05'", [], [], { seasons: ["2024"], races: ["2024-05"] }],
  ["from t where season between 2010 and 2013", [], [], { seasons: ["2013"] }],
  ["from t where season = 2024 or true", ["season"], [[2021], [2021], [null]], { seasons: ["2021"] }],
  ["from t", ["session_key"], [["1); drop table t"]], {}],
])("the period of `%s`", (sql, columns, rows, shown) => {
  expect(periodOf({ sql, columns, rows })).toEqual({ seasons: [], races: [], meetings: [], sessions: [], ...shown });
});
