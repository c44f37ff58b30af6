import fc from "fast-check";
import { expect, test } from "vitest";
import { distinctLabels, placeEnds } from "../../../report/browser/charts/place-labels.js";

test("of lines that end level, the first is named on top, whichever way the axis runs", () => {
  expect(placeEnds([90, 50, 50], 10, [0, 100])).toEqual([90, 55, 45]);
  expect(placeEnds([50, 90, 50], 10, [100, 0])).toEqual([45, 90, 55]);
});

test("labels keep the order of their lines' ends, and then the order given", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(5), { maxLength: 12 }), fc.boolean(), (ends, isUpward) => {
      const placed = placeEnds(ends, 0.3, isUpward ? [0, 5] : [5, 0]);
      const topFirst = (heights) =>
        ends.map((_, at) => at).sort((a, b) => (heights[a] - heights[b]) * (isUpward ? -1 : 1));
      expect(topFirst(placed)).toEqual(topFirst(ends));
      expect(new Set(placed).size).toBe(ends.length);
    }),
    { seed: 7, numRuns: 200 },
  );
});

test("no two labels read alike, even when they are cut", () => {
  const series = [
    { name: "Phil Hill", label: "Hill" },
    { name: "Graham Hill", label: "Hill" },
    ...["Brabham-Climax", "Brabham-BRM", "Cooper-Climax", "BRM"].map((name) => ({ name, label: name })),
  ];
  expect(distinctLabels(series, (text) => text.length <= 9)).toEqual([
    "Phil Hill",
    "Graham H…",
    "Brab…imax",
    "Brab…-BRM",
    "Cooper-C…",
    "BRM",
  ]);
});
