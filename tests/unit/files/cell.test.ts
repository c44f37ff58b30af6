import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Database } from "../../../lake/duckdb/database.js";
import { cell } from "../../../schemas/declare/files/cell.js";

const db = await Database.open();
afterAll(() => db.close());

async function read(builder, cells, notation = null) {
  const rows = await db.rows(
    `select ${builder("x")} as value
     from (select unnest(from_json($1, '["varchar"]')) as x, $2::varchar as file_notation) as raw`,
    [JSON.stringify(cells), notation && JSON.stringify(notation)],
  );
  return rows.map((row) => row.value);
}

async function expectRead(builder, pairs, notation = null) {
  const cells = pairs.map(([text]) => text);
  const values = await read(builder, cells, notation);
  expect(cells.map((text, index) => [text, values[index]])).toEqual(pairs);
}

const all = (value, ...cells) => cells.map((text) => [text, value]);
const EMPTY = all(null, null, "", " ", "\\N", " \\N ", "NULL", "NA", "n/a", "NaN", "-", "#N/A");

describe("cells", () => {
  test("text is trimmed and composed, and null words count only where the file uses them", async () => {
    await expectRead(cell.text, [
      ...all(
        "São Paulo",
        "São Paulo",
        " São Paulo\t",
        "Sa\u0303o\u00a0Paulo",
        "São Paulo\0",
        "\x1b[32mSão Paulo\x1b[0m",
      ),
      ...all("Argentinian", "Argentinian ", "Argentinian\r"),
      ...all(null, "", "  ", "\\N", " \\N", "NULL"),
      ...["NA", "None", "-", "a\nb", "👨\u200d💻", "48 µm ㎡"].map((text) => [text, text]),
    ]);
    await expectRead(cell.text, [...all(null, "NA", " NA"), ["None", "None"]], { NA: "null" });
  });

  test("numbers", async () => {
    await expectRead(cell.number, [
      ...all(1234.5, "1234.5", " 1,234.5 ", "1\u00a0234.5", "1'234.5", "1.2345E+03", "１２３４.５"),
      ...all(-2.5, "-2.5", "−2.5", "(2.5)", "2.5-"),
      ...all(null, "12,5", "inf", "1e999", "about 3", "#DIV/0!", "1.2.3"),
      ...EMPTY,
    ]);
    const comma = [...all(1234.5, "1234,5", "1.234,5", "1 234,5"), ["1.234", 1234], ["1,234", 1.234], ["12.5", null]];
    await expectRead(cell.number, comma, { x: "decimal comma" });
    await expectRead(cell.number, [["1.234", 1.234]], { xx: "decimal comma" });
  });

  test("integers are never rounded and keep all their digits", async () => {
    await expectRead(cell.integer, [
      ...all(5, "5", "5.0", " 5 ", "05", "5e0"),
      ["5,690,616", 5690616],
      ["9007199254740993", "9007199254740993"],
      ...all(null, "5.5", "0x10", "five", "1,5"),
      ...EMPTY,
    ]);
    await expectRead(cell.integer, [...all(26000, "26.000", "26000,0"), ["5,5", null]], { x: "decimal comma" });
  });

  test("dates", async () => {
    const spellings = ["2009-04-05", " 2009-04-05", "2009/4/5", "20090405", "2009-04-05 00:00:00", "2009-04-05T06:00Z"];
    const named = ["5 Apr 2009", "05-APR-2009", "April 5, 2009", "Sunday, 5th April 2009"];
    const unsettled = ["05/04/2009", "05-04-09", "39908", "5-Apr-09", "2009-02-30", "soon"];
    await expectRead(cell.date, [...all("2009-04-05", ...spellings, ...named), ...all(null, ...unsettled), ...EMPTY]);
    await expectRead(cell.date, all("2009-04-05", "05-04-2009", "5.4.2009", "5/4/2009 0:00"), { x: "day first" });
    await expectRead(cell.date, all("2009-05-04", "05/04/2009"), { x: "month first" });
    await expectRead(cell.date, all("2009-04-05", "39908"), { x: "serial" });
    const short = [...all("1950-05-13", "13/05/50", "13-May-50"), ["01/02/49", "2049-02-01"]];
    await expectRead(cell.date, short, { x: "day first", "x years from": 1950 });
  });

  test("times, instants, durations and flags", async () => {
    await expectRead(cell.time, [
      ...all("14:05:00", "14:05:00", "14:05", "2:05 PM", "2:05:00 p.m.", "14:05:00Z"),
      ["6:00:00", "06:00:00"],
      ...all(null, "25:00:00", "noon"),
      ...EMPTY,
    ]);
    const instants = ["2009-04-05T14:05:00Z", "2009-04-05 16:05:00+02", "5/4/2009 2:05 PM", "5.4.2009 16:05:00 +02:00"];
    await expectRead(cell.timestamp, [...all("2009-04-05T14:05:00.000Z", ...instants), ...EMPTY], { x: "day first" });
    await expectRead(cell.durationMs, [
      ...all(86572, "1:26.572", "01:26,572", " 86.572", "+86.572 sec", "8.6572E+01"),
      ["16:44.718", 1004718],
      ["1:34:50.616", 5690616],
      ...all(null, "1:75.0", "+1 Lap"),
      ...EMPTY,
    ]);
    await expectRead(cell.boolean, [
      ...all(true, "1", "Y", " TRUE "),
      ...all(false, "0.0", "no"),
      ["2", null],
      ...EMPTY,
    ]);
  });

  test("a zone is read only if it is certain, and never reaches the next row", async () => {
    const at = (...clocks) => clocks.map((clock) => `2024-07-07 ${clock}`);
    await expectRead(cell.timestamp, [
      ...all(
        "2024-07-07T14:00:00.000Z",
        ...at("23:00:00 Asia/Tokyo", "2:00 PM", "15:00 Europe/London", "14:00:00", "14:00 GMT", "14:00z"),
        ...at("16:00 GMT+2", "16:00:00 UTC+02:00", "08:30:00 UTC-0530", "15:00 +0100", "10:00 am America/New_York"),
      ),
      ...all(null, ...at("15:00:00 BST", "22:00:00 CST", "19:30 ist", "15:00:00 CET", "15:00:00 Mars/Olympus")),
    ]);
  });

  test("no reader becomes a join, which would run its slow branch for every row", async () => {
    const all = Object.values(cell).map((builder) => builder("x"));
    const [{ explain_value: plan }] = await db.rows(`explain select ${all.join(", ")}
      from (select range::varchar as x, x as file_notation from range(9)) as raw`);
    expect(plan).not.toContain("JOIN");
  });

  test("any amount reads back from the way a locale writes it, and no text makes a reader fail", async () => {
    const amounts = fc.sample(fc.integer(), { seed: 1, numRuns: 300 }).map((cents) => cents / 100);
    for (const locale of ["en-US", "en-IN", "de-CH", "de-DE", "fr-FR", "sv-SE"]) {
      const notation = (0.5).toLocaleString(locale) === "0,5" ? { x: "decimal comma" } : null;
      const cells = amounts.map((amount) => amount.toLocaleString(locale));
      expect(await read(cell.number, cells, notation)).toEqual(amounts);
    }
    const noise = fc.sample(fc.string({ unit: fc.constantFrom(..."0199 -/.:,e+T(é") }), { seed: 2, numRuns: 2000 });
    for (const builder of Object.values(cell)) {
      expect(await read(builder, noise, { x: "serial", "x years from": 1950 })).toHaveLength(noise.length);
    }
  });
});
