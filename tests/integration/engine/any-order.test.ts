import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { queryLake } from "../../support/cli.js";
import { withDiskFullAt } from "../../support/disk-faults.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";
import { rebuildLake, vacuum as vacuumLake } from "../../support/toy-upkeep.js";

const delivery = fc.dictionary(
  fc.constantFrom("10", "11", "20"),
  fc.array(fc.integer({ min: -2, max: 3 }), { maxLength: 3 }),
  { minKeys: 1 },
);
const step = fc.record({
  values: delivery,
  crashAt: fc.option(fc.integer({ min: 1, max: 70 }), { freq: 2 }),
  vacuum: fc.boolean(),
});

test("any order of loads, revisions, crashes and vacuums ends with the Gold of a clean rebuild", async () => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 5 }), async (steps) => {
    const dir = join(scratchDir(), "lake");
    const source = {};
    const options = { acceptShrunk: true };
    for (const { values, crashAt, vacuum } of steps) {
      Object.assign(source, values);
      // Nothing works after the crash, not even cleaning up, as if the process had died.
      await withDiskFullAt(crashAt ?? Infinity, () => load(dir, values, options), { canDelete: false });
      if (vacuum) expect((await vacuumLake(dir)).errors).toEqual([]);
    }
    expect((await load(dir, source, options)).errors).toEqual([]);

    const expected = Object.entries(source).flatMap(([sensor, values]) => {
      const usable = values.filter((value) => value >= 0);
      return usable.length > 0 ? [{ sensor: Number(sensor), total: usable.reduce((a, b) => a + b) }] : [];
    });
    const rejected = Object.values(source)
      .flat()
      .filter((value) => value < 0).length;
    expect(await queryLake(dir, "select sensor, total from gold.sensors order by 1")).toEqual(expected);
    expect(await queryLake(dir, "select count(*) as n from silver.quarantine")).toEqual([{ n: rejected }]);
    expect(await rebuildLake(dir)).toMatchObject({ errors: [], release: undefined });
  });
  await fc.assert(property, { seed: 2025, numRuns: 14 });
});
