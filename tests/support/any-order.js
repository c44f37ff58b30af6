// Histories of a toy lake, for a folder and for a bucket.
import fc from "fast-check";
import { expect } from "vitest";

const delivery = fc.dictionary(
  fc.constantFrom("10", "11", "20"),
  fc.array(fc.integer({ min: -2, max: 3 }), { maxLength: 3 }),
  { minKeys: 1 },
);

/** Gives `play` lists of steps. Each loads `values`, may crash at a write up to `lastCrash`, and may vacuum. */
export function anyOrder({ lastCrash, numRuns }, play) {
  const step = fc.record({
    values: delivery,
    crashAt: fc.option(fc.integer({ min: 1, max: lastCrash }), { freq: 2 }),
    vacuum: fc.boolean(),
  });
  return fc.assert(fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 5 }), play), { seed: 2025, numRuns });
}

/** One more load of what the source ended with must give the Gold of a clean rebuild. */
export async function expectEndOf(steps, { load, rows, rebuild }) {
  const source = Object.assign({}, ...steps.map(({ values }) => values));
  expect((await load(source)).errors).toEqual([]);
  const expected = Object.entries(source).flatMap(([sensor, values]) => {
    const usable = values.filter((value) => value >= 0);
    return usable.length > 0 ? [{ sensor: Number(sensor), total: usable.reduce((a, b) => a + b) }] : [];
  });
  const rejected = Object.values(source)
    .flat()
    .filter((value) => value < 0).length;
  expect(await rows("select sensor, total from gold.sensors order by 1")).toEqual(expected);
  expect(await rows("select count(*) as n from silver.quarantine")).toEqual([{ n: rejected }]);
  expect(await rebuild()).toMatchObject({ errors: [], release: undefined });
}
