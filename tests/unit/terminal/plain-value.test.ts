import { afterAll, expect, test } from "vitest";
import { Database } from "../../../lake/duckdb/database.js";

const db = await Database.open();
afterAll(() => db.close());

test.each([
  ...["date", "timestamp", "timestamptz", "timestamp_s", "timestamp_ms", "timestamp_ns"].map((type) => [
    `['infinity', '-infinity']::${type}[]`,
    ["infinity", "-infinity"],
  ]),
  ["timestamp '2024-07-07 14:00:00'", "2024-07-07T14:00:00.000Z"],
  ["timestamp_s '2024-07-07 14:00:01'", "2024-07-07T14:00:01.000Z"],
  ["timestamp_ms '2024-07-07 14:00:01.5'", "2024-07-07T14:00:01.500Z"],
  ["timestamp_ns '2024-07-07 14:00:00.123456789'", "2024-07-07T14:00:00.123456789Z"],
  ["timestamptz '1969-12-31 23:59:59.9999'", "1969-12-31T23:59:59.999900Z"],
  ["timestamp '290000-01-01'", "290000-01-01 00:00:00"],
  ["1.10", 1.1],
  ["0.0", 0],
  ["'-0.00000012'::decimal(38, 30)", -1.2e-7],
  ["'12345678901234567890.12345'::decimal(38, 5)", "12345678901234567890.12345"],
  ["9007199254740993::decimal(20, 0)", "9007199254740993"],
  ["{'constructor': 1, 'toString': 2}", { constructor: 1, toString: 2 }],
])("%s is given as what it is", async (sql, value) => {
  expect((await db.row(`select ${sql} as value`)).value).toEqual(value);
});

test("a field that DuckDB's client would drop is refused", async () => {
  await expect(db.row("select {'__proto__': 1}")).rejects.toThrow("cast the struct to JSON");
});
