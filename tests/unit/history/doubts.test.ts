import { expect, test } from "vitest";
import { doubts } from "../../../gold/quality/doubts.js";
import { defineTable } from "../../../schemas/declare/table.js";
import { buildTables } from "../../support/build-table.js";
import { FORMULA1_TABLES } from "../../support/tables.js";

const MONZA = { season: 2025, race_ref: "2025-16", circuit_ref: "monza", race_name: "Italian Grand Prix" };
const NORRIS = { driver_ref: "norris", driver_name: "Lando Norris", driver_code: "NOR" };
const GIVEN = {
  "silver.cleaned_sessions": [{ season: 2025, meeting_key: 7, session_key: 71, session_name: "Race" }],
  "silver.session_map": [70, 71].map((session_key) => ({ session_key, meeting_key: 7, race_ref: MONZA.race_ref })),
  "silver.driver_map": [7, 8].map((meeting_key) => ({ meeting_key, driver_number: 4, ...NORRIS })),
  "silver.race_calendar": [{ race_id: 1160, ...MONZA }],
  "silver.drivers": [{ driver_id: 846, driver_ref: "norris", full_name: "Lando Norris", name_acronym: "NOR" }],
  "silver.constructors": [{ constructor_id: 1, constructor_ref: "mclaren" }],
};

test("a doubt is found by race and driver, whichever source's ids its check gave", async () => {
  const rows = [
    "'a' as doubt, 71 as session_key, 4 as driver_number",
    "'b' as doubt, 1160 as race_id, 846 as driver_id, 1 as constructor_id",
    "'c' as doubt, '2025-16' as race_ref",
    "'d' as doubt, 'summer' as season",
  ];
  const doubtful = defineTable({
    ...doubts,
    name: "gold.doubtful",
    inputs: [],
    emptyWithout: [],
    sql: "select 'x' as doubt",
    columns: { doubt: doubts.columns.doubt },
    checks: rows.map((row) => ({ name: row, severity: "warn", sql: `select ${row}` })),
  });
  const given = Object.entries(GIVEN).map(([name, rows]) => [FORMULA1_TABLES.find((each) => each.name === name), rows]);
  const built = await buildTables([doubtful, doubts], given);
  expect(built["gold.doubts"].toSorted((a, b) => a.doubt.localeCompare(b.doubt))).toMatchObject([
    { ...MONZA, ...NORRIS, session_name: "Race", constructor_ref: null },
    { ...MONZA, ...NORRIS, session_name: null, constructor_ref: "mclaren" },
    { ...MONZA, driver_ref: null },
    { season: null, race_ref: null },
  ]);
});
