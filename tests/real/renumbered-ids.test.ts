import { join } from "node:path";
import { expect, test } from "vitest";
import { ERGAST_IDS } from "../../bronze/ergast/shared-ids.js";
import { ergastSource } from "../../bronze/ergast/source.js";
import { renumberedIds } from "../../bronze/files/renumbered-ids.js";
import { readParquet } from "../../common/sql-text.js";
import { hasRecordings, RECORDINGS } from "../support/recordings.js";
import { db, recordingIntake } from "../unit/files/support.js";

/** Two of each that are in every copy: Hamilton and Hülkenberg, McLaren and Williams, Finished and Retired. */
const PAIRS = {
  driverId: [1, 807],
  constructorId: [1, 3],
  statusId: [1, 31],
  circuitId: [9, 14],
  raceId: [1061, 1065],
};

async function read(copy) {
  const intake = recordingIntake();
  await ergastSource.import(intake, join(RECORDINGS, "kaggle", copy));
  return new Map(intake.parcels.map(({ table, file }) => [table, `from ${readParquet([file])}`]));
}

test.skipIf(!hasRecordings)("four years of real corrections are no renumbering, and two swapped ids are", async () => {
  const [oldest, older, newest] = [await read("resaved-2022"), await read("through-2024"), await read("through-2026")];
  for (const witness of ERGAST_IDS.witnesses.filter(({ table }) => newest.has(table.name))) {
    const { name, fields } = witness.table;
    for (const [field, [a, b]] of Object.entries(PAIRS).filter(([each]) => each in fields)) {
      const id = { field, isListed: ERGAST_IDS.listedIn[field] === witness.table };
      const between = async (...versions) => (await renumberedIds(db, witness, id, versions)).sort((x, y) => x - y);
      expect.soft(await between(oldest.get(name), newest.get(name)), `${name} ${field}`).toEqual([]);
      expect.soft(await between(newest.get(name), older.get(name)), `${name} ${field}`).toEqual([]);
      const swapped = `select * replace (case ${field} when '${a}' then '${b}' when '${b}' then '${a}' else ${field} end as ${field})
        ${newest.get(name)}`;
      expect.soft(await between(older.get(name), swapped), `${name} ${field}`).toEqual([a, b]);
    }
  }
});
