import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readFooters, toStats } from "../../../dist/lake/delta/statistics.js";
import { Database } from "../../../dist/lake/duckdb/database.js";
import { placeInTime } from "../../../dist/lake/read/release-times.js";
import { storageProblems } from "../../../dist/lake/upkeep/storage-problems.js";
import { queryLake } from "../../support/cli.js";
import { interceptDiskChanges, interceptSyncs, systemError } from "../../support/disk-faults.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";
import { reading } from "../../support/toy-upkeep.js";

const newLake = () => join(scratchDir(), "lake");
const TOTAL = "select sum(total) as total from gold.sensors";

async function during(restores, work) {
  try {
    return await work();
  } finally {
    for (const restore of restores) restore();
  }
}

test("a power cut cannot leave a name without its content, or a record without what it points to", async () => {
  const dir = newLake();
  const events = [];
  await during(
    [
      interceptDiskChanges((name, path, source) => events.push({ name, path, source })),
      interceptSyncs((path) => events.push({ name: "sync", path })),
    ],
    () => load(dir, { 10: [1], 20: [2] }),
  );
  const at = (name, pattern) => events.findIndex((event) => event.name === name && pattern.test(event.path));
  const syncedIn = (from, to) => events.slice(from, to).flatMap(({ name, path }) => (name === "sync" ? path : []));
  const [noReturn, done] = [at("rename", /commit\.json$/), at("rm", /commit\.json$/)];
  const [firstData, firstLog, release] = [/parquet$/, /_delta_log/, /_releases/].map((path) => at("link", path));
  expect([noReturn, firstData, firstLog, release, done]).toEqual(
    [noReturn, firstData, firstLog, release, done].toSorted((a, b) => a - b),
  );
  expect(noReturn).toBeGreaterThan(0);
  expect(syncedIn(noReturn, firstData)).toContain(join(dir, "_staging"));

  const namings = [...events.entries()].filter(
    ([, { name, path }]) => /link|rename/.test(name) && !/writer\.lock/.test(path),
  );
  for (const [index, { path, source }] of namings) {
    const isCommitted = index > noReturn && index < done;
    expect(syncedIn(0, isCommitted ? noReturn : index), path).toContain(source);
    if (!isCommitted) continue;
    expect(syncedIn(0, noReturn)).toContain(dirname(source));
    const nextStep = [firstLog, release, done].find((step) => step > index);
    expect(syncedIn(index, nextStep), path).toContain(dirname(path));
    // The folders are new as well.
    for (let up = dirname(dirname(path)); up.startsWith(dir); up = dirname(up))
      expect(syncedIn(noReturn, nextStep)).toContain(up);
  }
  expect(namings.length).toBeGreaterThan(12);
});

test("a log entry that another program writes during the commit is not overwritten, and the commit waits", async () => {
  const dir = newLake();
  await load(dir, { 10: [1] });
  const foreign = join(dir, "gold/sensors/_delta_log/00000000000000000001.json");
  const race = interceptDiskChanges((name, path) => {
    if (name === "rename" && path.endsWith("commit.json")) writeFileSync(foreign, "{}\n");
  });
  const { errors } = await during([race], () => load(dir, { 10: [2] }));
  expect(errors).toEqual([expect.stringContaining("Another program wrote")]);
  expect(readFileSync(foreign, "utf8")).toBe("{}\n");
  expect(await queryLake(dir, TOTAL)).toEqual([{ total: 1 }]);
  expect(await reading(dir, ({ snapshot }) => storageProblems(snapshot))).toEqual([
    expect.stringContaining("unfinished"),
  ]);
});

test("Bronze may be on another disk, and a share need not sync folders", async () => {
  const dir = newLake();
  const isBronze = (path) => path.startsWith(join(dir, "bronze"));
  const faults = [
    interceptDiskChanges((name, path, source) => {
      if (/link|rename/.test(name) && isBronze(path) !== isBronze(source)) throw systemError("EXDEV");
    }),
    interceptSyncs((path) => {
      if (!/\.\w+$/.test(path)) throw systemError("EINVAL");
    }),
  ];
  expect((await during(faults, () => load(dir, { 10: [4] }))).errors).toEqual([]);
  expect(await queryLake(dir, "select value from bronze.readings")).toEqual([{ value: 4 }]);
  expect(readdirSync(join(dir, "bronze/readings"))).toHaveLength(2);

  const failing = interceptSyncs((path) => {
    if (path.endsWith(".parquet")) throw systemError("EIO");
  });
  expect((await during([failing], () => load(dir, { 10: [5] }))).errors).toEqual([
    expect.stringContaining("The disk did not answer"),
  ]);
  expect(existsSync(join(dir, "_releases/0000000002.json"))).toBe(false);
});

test("statistics hold the bounds that are exact, and no others", async () => {
  const [db, path] = [await Database.open(), join(scratchDir(), "it's [a].parquet")];
  const cases = {
    whole: ["INTEGER", "if(i = 7, null, 5000 - i)"],
    huge: ["BIGINT", "9007199254740993 + i"],
    real: ["DOUBLE", "i / 3"],
    nan: ["DOUBLE", "if(i = 4000, 'nan'::double, i)"],
    endless: ["DOUBLE", "if(i = 0, '-inf'::double, i)"],
    text: ["VARCHAR", "if(i < 2048, '\u{1F3C1}', '\uFF5E')"],
    long: ["VARCHAR", "repeat('x', 300)"],
    day: ["DATE", "date '2025-01-01' + (i % 2)::int"],
    millis: ["TIMESTAMPTZ", "'2025-01-01 10:00:00.12Z'"],
    micros: ["TIMESTAMPTZ", "'2025-01-01 10:00:00.000001Z'"],
    late: ["INTEGER", "if(i < 2048, null, i)"],
    list: ["INTEGER[]", "[i]"],
  };
  const select = Object.entries(cases).map(([name, [type, sql]]) => `(${sql})::${type} as "${name}"`);
  await db.run(`copy (select ${select} from range(4096) t(i)) to '${path.replace("'", "''")}' (row_group_size 2048)`);
  const columns = Object.fromEntries(Object.entries(cases).map(([name, [type]]) => [name, { type }]));
  const stats = JSON.parse(toStats(columns, 4096, (await readFooters(db, [path])).get(path)));
  db.close();
  const millis = "2025-01-01T10:00:00.120Z";
  expect(stats.minValues).toEqual({ whole: 905, real: 0, text: "\uFF5E", day: "2025-01-01", millis, late: 2048 });
  expect(stats.maxValues).toEqual({
    whole: 5000,
    real: 1365,
    text: "\u{1F3C1}",
    day: "2025-01-02",
    millis,
    late: 4095,
  });
  expect(stats.nullCount).toMatchObject({ whole: 1, late: 2048, real: 0 });
});

test.each([
  ["ahead once", [10, 500, 30, 40], [10, 30, 30, 40]],
  ["ahead once, long ago", [10, 90, 30, 40], [10, 30, 30, 40]],
  ["ahead for most releases", [10, 500, 501, 502, 40], [10, 40, 40, 40, 40]],
  ["behind once", [10, 20, 1, 40], [10, 20, 40, 40]],
  ["behind just now", [10, 1], [10, Infinity]],
])("a clock that was %s misdates no other release", (_, times, latest) => {
  expect(placeInTime(times, 100).map((span) => span.latest)).toEqual(latest);
});
