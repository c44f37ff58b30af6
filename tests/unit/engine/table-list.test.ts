import { expect, test } from "vitest";
import { FORMULA1_TABLES, tablesIn } from "../../support/tables.js";

test("every table that silver/ and gold/ declare is listed in pipelines/formula1/tables.ts", () => {
  const names = (tables) => tables.map(({ name }) => name).sort();
  expect(names(FORMULA1_TABLES)).toEqual(names(tablesIn("silver", "gold")));
});
