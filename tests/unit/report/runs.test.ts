import fc from "fast-check";
import { expect, test } from "vitest";
import { numbersIn, spansOf } from "../../../report/browser/charts/runs.js";

test("spans hold exactly the laps given, and no two of them touch", () => {
  expect(spansOf([1, 2, 3, 7])).toEqual([
    [1, 3],
    [7, 7],
  ]);
  expect(numbersIn([1, 0])).toEqual([]);
  fc.assert(
    fc.property(fc.subarray(numbersIn([0, 30])), (laps) => {
      const spans = spansOf(laps);
      expect(spans.flatMap(numbersIn)).toEqual(laps);
      expect(spans.slice(1).filter(([first], at) => first <= spans[at][1] + 1)).toEqual([]);
    }),
    { seed: 1 },
  );
});
