import { join } from "node:path";
import { expect, test } from "vitest";
import { anyOrder, expectEndOf } from "../../support/any-order.js";
import { queryLake } from "../../support/cli.js";
import { withDiskFullAt } from "../../support/disk-faults.js";
import { scratchDir } from "../../support/scratch.js";
import { load as loadInto, readings, sensors, toyPipeline } from "../../support/toy.js";
import { rebuildLake, vacuum as vacuumLake } from "../../support/toy-upkeep.js";

test.each([
  ["apart", toyPipeline({ tables: [sensors, readings].map((table) => ({ ...table, kind: "user" })) })],
  ["together", toyPipeline()],
])(
  "any order of loads, revisions, crashes and vacuums, built %s, ends with the Gold of a clean rebuild",
  (_, pipeline) =>
    anyOrder({ lastCrash: 70, numRuns: 14 }, async (steps) => {
      const dir = join(scratchDir(), "lake");
      const load = (values) => loadInto(dir, values, { acceptShrunk: true, pipeline });
      for (const { values, crashAt, vacuum } of steps) {
        // Nothing works after the crash, not even cleaning up, as if the process had died.
        await withDiskFullAt(crashAt ?? Infinity, () => load(values), { canDelete: false });
        if (vacuum) expect((await vacuumLake(dir)).errors).toEqual([]);
      }
      await expectEndOf(steps, { load, rows: (sql) => queryLake(dir, sql), rebuild: () => rebuildLake(dir) });
    }),
);
