import { expect, test } from "vitest";
import { similarNames } from "../../../common/similar.js";
import { formula1 } from "../../../dist/index.js";
import { dictionaryOf } from "../../../dist/pipelines/define/dictionary.js";
import { searchTables } from "../../../pipelines/define/search-tables.js";

const tables = dictionaryOf(formula1);
const names = tables.map(({ name }) => name);
const search = (text) => searchTables(tables, formula1.guide, text);

test("the guide names only tables that exist", () => {
  expect(formula1.guide.map(({ table }) => table).filter((table) => !names.includes(table))).toEqual([]);
});

test("standings lead to the championships before the table of lap times that has the name", () => {
  expect(
    search("Standings")
      .slice(0, 3)
      .map(({ table }) => table.name),
  ).toEqual(["gold.constructor_championship", "gold.driver_championship", "gold.constructor_standings"]);
});

test("words are found in columns too, and text that is no word finds nothing", () => {
  expect(search("tyre age").find(({ table }) => table.name === "gold.race_laps").columns).toEqual(["tyre_age_laps"]);
  expect([search("(.*"), search("zebra")]).toEqual([[], []]);
});

test.each([
  ["race_pase", "gold.race_pace"],
  ["gold.laps", "gold.race_laps"],
  ["pit_stop", "silver.pit_stops"],
  ["zebra", undefined],
])("%s suggests %s", (typed, first) => {
  expect(similarNames(typed, names)[0]).toBe(first);
});
