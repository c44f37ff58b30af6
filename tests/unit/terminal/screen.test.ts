import fc from "fast-check";
import stringWidth from "string-width";
import { afterAll, expect, test } from "vitest";
import { asLines, fitTable, readExcerpt } from "../../../jobs/output/screen.js";
import { asOneLine } from "../../../jobs/prompt/history.js";
import { Database } from "../../../lake/duckdb/database.js";

const db = await Database.open();
afterAll(() => db.close());
const excerptOf = async (sql, mostRows) => readExcerpt(await db.connection.prepare(sql), mostRows);

test.each([0, 4, 5, 2048, 2049, 10_000])("a result of %i rows shows its ends and its count", async (count) => {
  const all = Array.from({ length: count }, (_, at) => [at]);
  const { first, last, ...rest } = await excerptOf(`select range as n from range(${count})`, 4);
  expect(rest).toEqual({ names: ["n"], count });
  expect([first, last]).toEqual(count <= 4 ? [all, []] : [all.slice(0, 2), all.slice(-2)]);
});

test("a query that fails after its first rows is an error, not a short count", async () => {
  await expect(excerptOf("select if(range < 3000000, range, error('late')) from range(4000000)", 4)).rejects.toThrow(
    /late/,
  );
});

test("a wide result loses its middle columns, and says so", async () => {
  const excerpt = await excerptOf(
    "select range as lap, 'a' as first_name, 'b' as second_name, 'c' as third_name, 1.5 as gap from range(9)",
    2,
  );
  expect(fitTable(excerpt, 39).split("\n")).toEqual([
    "lap  first_name  …  third_name  gap",
    "---  ----------  -  ----------  ---",
    "  0  a           …  c           1.5",
    "  ⋮  ⋮           ⋮  ⋮             ⋮",
    "  8  a           …  c           1.5",
    "(9 rows, 2 shown; 5 columns, 4 shown)",
    "",
  ]);
  expect(asLines(excerpt)).toContain("        lap = 8\n first_name = a\n");
});

test("no line is wider than the terminal, whatever the text", () => {
  const cell = fc.oneof(fc.string({ unit: "grapheme", maxLength: 60 }), fc.double(), fc.constant(null));
  const rows = fc
    .integer({ min: 1, max: 8 })
    .chain((n) => fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 3 }));
  fc.assert(
    fc.property(rows, fc.integer({ min: 10, max: 120 }), (first, width) => {
      const text = fitTable(
        { names: first[0].map((_, at) => `column_${at}`), first, last: [], count: first.length },
        width,
      );
      const lines = text.split("\n");
      expect(lines).toHaveLength(first.length + 4);
      expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
    }),
    { seed: 18, numRuns: 40 },
  );
});

test("a query of several lines is recalled as one that means the same", () => {
  expect(asOneLine("select '--', -- why\n  2;\n")).toBe("select '--', 2;");
});
