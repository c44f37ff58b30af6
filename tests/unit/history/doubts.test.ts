import { expect, test } from "vitest";
import { doubts } from "../../../gold/quality/doubts.js";
import { Database } from "../../../lake/duckdb/database.js";
import { formula1 } from "../../../pipelines/formula1/index.js";
import { readDoubts } from "../../../pipelines/upkeep/doubts.js";
import { HEALTH_QUERIES } from "../../../report/formula1/health.js";
import { defineTable } from "../../../schemas/declare/table.js";
import { buildTables } from "../../support/build-table.js";
import { FORMULA1_TABLES } from "../../support/tables.js";

const MONZA = { season: 2025, race_ref: "2025-16", circuit_ref: "monza", race_name: "Italian Grand Prix" };
const NORRIS = { driver_ref: "norris", driver_name: "Lando Norris", driver_code: "NOR" };
const GIVEN = {
  "silver.cleaned_sessions": [
    { season: 2025, meeting_key: 7, session_key: 71, session_name: "Race" },
    { session_key: 80, meeting_key: 8, meeting_name: "Pre-Season Testing" },
  ],
  "silver.session_map": [70, 71].map((session_key) => ({ session_key, meeting_key: 7, race_ref: MONZA.race_ref })),
  "silver.f1db_races": [{ season: 2025, round: 17, race_id: 1160 }],
  "silver.f1db_drivers": [{ f1db_driver_id: "lando-norris", driver_ref: "norris" }],
  "silver.driver_map": [7, 8].map((meeting_key) => ({ meeting_key, driver_number: 4, ...NORRIS })),
  "silver.race_calendar": [{ race_id: 1160, ...MONZA }],
  "silver.drivers": [{ driver_id: 846, driver_ref: "norris", full_name: "Lando Norris", name_acronym: "NOR" }],
  "silver.constructors": [{ constructor_id: 1, constructor_ref: "mclaren" }],
};

test("a doubt has a severity and names its race and driver, whichever source's ids its check gave", async () => {
  const rows = [
    "'a' as doubt, 71 as session_key, 4 as driver_number",
    "'b' as doubt, 1160 as race_id, 846 as driver_id, 1 as constructor_id",
    "'c' as doubt, '2025-16' as race_ref",
    "'d' as doubt, 'summer' as season",
    "'2025 Italian Grand Prix: e' as doubt, '2025-16' as race_ref, 'norris' as driver_ref, 'settled' as severity",
    "'f of Lando Norris' as doubt, 2025 as season, 8 as meeting_key, 4 as driver_number, 'missing' as severity",
    "'g' as doubt, 2025 as season, 17 as round, 'lando-norris' as f1db_driver_id, 'grave' as severity",
  ];
  const doubtful = defineTable({
    ...doubts,
    name: "silver.f1db_doubtful",
    inputs: [],
    emptyWithout: [],
    sql: "select 'x' as doubt",
    columns: { doubt: doubts.columns.doubt },
    checks: rows.map((row) => ({ name: row, severity: "warn", sql: `select ${row}` })),
  });
  const given = Object.entries(GIVEN).map(([name, rows]) => [FORMULA1_TABLES.find((each) => each.name === name), rows]);
  const built = await buildTables([doubtful, doubts], given);
  expect(
    built["gold.doubts"].toSorted((a, b) => rows.indexOf(a.check_name) - rows.indexOf(b.check_name)),
  ).toMatchObject([
    { ...MONZA, ...NORRIS, constructor_ref: null, doubt: "2025 Italian Grand Prix, Race, Lando Norris: a" },
    { ...MONZA, ...NORRIS, session_name: null, constructor_ref: "mclaren" },
    { ...MONZA, driver_ref: null },
    { season: null, race_ref: null, doubt: "d", severity: "marked" },
    { doubt: "2025 Italian Grand Prix, Lando Norris: e", severity: "settled" },
    { doubt: "2025 Pre-Season Testing: f of Lando Norris", severity: "missing" },
    { ...MONZA, ...NORRIS, severity: "marked" },
  ]);
});

test.each([
  ["with severities", "severity", ["new, marked", "old, missing", "undated, marked"], 4],
  ["from before severities", "0 as other", ["newest, settled", "old, missing", "undated, marked"], 5],
])(
  "in a lake %s, status leads with the recent doubts that are not settled",
  async (_, severity, examples, unsettled) => {
    const db = await Database.open();
    await db.run(`create schema gold; create table gold.doubts as
    select 't' as table_name, check_name, season, race_ref, 1 as session_key, state || ', ' || severity as doubt, ${severity}
    from (values
      ('a', null, null, 'undated', 'marked'), ('b', 1960, '1960-09', 'old', 'missing'), ('b', 1960, '1960-01', 'older', 'missing'),
      ('c', 2026, '2026-02', 'newest', 'settled'), ('c', 2026, '2026-01', 'new', 'marked')
    ) as given (check_name, season, race_ref, state, severity)`);
    const read = await readDoubts({ snapshot: { rowCount: () => 5 }, rows: (sql) => db.rows(sql) }, formula1);
    db.close();
    expect([read.by_check.map(({ example }) => example), read.unsettled]).toEqual([examples, unsettled]);
  },
);

test("the Health page shows the latest doubts that are not settled, but none that quote a row", async () => {
  const db = await Database.open();
  await db.run(`create schema gold; create table gold.doubts as
    select 'a' as check_name, null as race_ref, null as session_key, * from (values
      (2024, 'missing', 'old'), (2025, 'marked', 'new'), (2026, 'settled', 'known'),
      (2026, 'marked', 'gold.wages fails the check "a" at wage 100.')
    ) as given (season, severity, doubt)`);
  expect(await db.rows(HEALTH_QUERIES.latest_doubts).finally(() => db.close())).toEqual([
    { severity: "marked", doubt: "new", unsettled: 3 },
    { severity: "missing", doubt: "old", unsettled: 3 },
  ]);
});
