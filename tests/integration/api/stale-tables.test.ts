import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { definePipeline, defineTable } from "../../../index.js";
import { readSqlFolder } from "../../../pipelines/define/sql-folder.js";
import { startSampleServer } from "../../../sample/server.js";
import { cliLake, startCli } from "../../support/cli.js";
import { folderOf, SALES_CSV, SHOP, Workshop } from "./support.js";

const shop = definePipeline(SHOP);
const upTo = (id) => ({
  import: join(folderOf({ "sales.csv": `${SALES_CSV}${id},Oslo,1,2025-03-01\n` }), "sales.csv"),
});
const endlessFrom = (rows) =>
  `with recursive r(n) as (select 1 from ${rows} union all select n from r) select max(n) as n from r`;

/** A lake of five sales with `a.sql`, a table that reads it and one that does not. */
async function lakeWith(sql, settings = {}) {
  const lake = new Workshop();
  const folder = folderOf({ "a.sql": sql, "b.sql": "from a", "c.sql": "select max(id) as id from sales" });
  const run = async (options, more = settings) =>
    lake.run(await readSqlFolder(folder, shop), {
      env: { ...lake.options.env, F1LAKE_LOG_LEVEL: "info", ...more },
      ...options,
    });
  expect((await run(upTo(5))).errors).toEqual([]);
  return { lake, folder, run };
}

test.each([
  ["fails a check", "-- check: n < 6\nselect max(id) as n from sales", {}, /a.sql, line 1: gold.a failed the check/],
  ["fails a cast", "select max(if(id > 5, shop, '1')::int) as n from sales", {}, /a.sql: .*Conversion Error/],
  [
    "never ends",
    endlessFrom("sales where id > 5"),
    { F1LAKE_TABLE_TIMEOUT_S: "3" },
    /a.sql: gold.a was stopped after 3 s/,
  ],
  [
    "runs out of memory",
    "select len(list(range)) as n from sales, range(50000000) where id > 5",
    { F1LAKE_MEMORY: "150MB" },
    /a.sql: gold.a ran out of memory/,
  ],
])("a table that %s on new data goes stale alone, and catches up once mended", async (_, sql, settings, message) => {
  const { lake, folder, run } = await lakeWith(sql, settings);
  const good = await lake.rows("from a union all from b");

  expect(await run(upTo(6))).toMatchObject({ exitCode: 1, errors: [expect.stringMatching(message)] });
  expect(await lake.rows("from c")).toEqual([{ id: 6 }]);
  expect(await lake.rows("from a union all from b")).toEqual(good);

  const idle = await run();
  expect(idle).toMatchObject({ exitCode: 1, release: undefined, errors: [expect.stringMatching(message)] });
  expect(await lake.rows(`from ops.checks where run_id = '${idle.runId}'`)).toEqual([]);

  folderOf({ "a.sql": "select max(id) as n from sales" }, folder);
  expect((await run()).errors).toEqual([]);
  expect(await lake.rows("from b")).toEqual([{ n: 6 }]);
});

test("a stale table is tried again when its inputs change, or a limit does", async () => {
  const sql =
    "-- check: n <> 6\nselect max(id) as n, len(list(range)) as size from sales, range(12000000) where id > 6 or range = 0";
  const { lake, run } = await lakeWith(sql, { F1LAKE_MEMORY: "100MB" });
  expect((await run(upTo(6))).errors).toEqual([expect.stringContaining("failed the check")]);
  expect((await run(upTo(7))).errors).toEqual([expect.stringContaining("ran out of memory")]);
  expect((await run({}, { F1LAKE_MEMORY: "1GB" })).errors).toEqual([]);
  expect(await lake.rows("select n from b")).toEqual([{ n: 7 }]);
});

test("a table that is built in parts makes up for the parts that it missed", async () => {
  const byShop = defineTable({
    name: "gold.by_shop",
    sql: "select shop, sum(amount) as total from silver.sales group by all",
    rebuildBy: "shop",
    checks: [{ name: "Oslo sells little", sql: "from built where shop = 'Oslo' and total > 50" }],
  });
  const [lake, pipeline] = [new Workshop(), definePipeline({ extends: shop, tables: [byShop] })];
  const sell = (oslo, bern) =>
    lake.run(pipeline, {
      import: join(
        folderOf({ "sales.csv": `${SALES_CSV}5,Oslo,${oslo},2025-03-01\n6,Bern,${bern},2025-03-01\n` }),
        "sales.csv",
      ),
    });
  await sell(1, 1);
  expect((await sell(99, 2)).exitCode).toBe(1);
  expect((await sell(3, 2)).errors).toEqual([]);
  expect(await lake.rows("select total from by_shop where shop in ('Bern', 'Oslo') order by shop")).toEqual([
    { total: 2 },
    { total: 3 },
  ]);
});

test("the commands show a stale table, a rollback brings back its state, and SIGTERM ends its query", async () => {
  const server = await startSampleServer({
    races: 2,
    drivers: 4,
    laps: 5,
    earlierSeasons: 1,
    earlierRaces: 1,
    sessions: ["Race"],
    now: Date.now,
  });
  try {
    const lake = cliLake(server);
    const [first, second] = server.sessions.map(({ key }) => key);
    const folder = folderOf({
      "mine.sql": `-- check: session_key = ${first}\nselect distinct session_key from race_laps`,
      "next.sql": "from mine",
    });
    await lake.ok("backfill", "--session", first, "--pipeline", folder);
    expect(await lake.run("backfill", "--session", second)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("mine.sql, line 1"),
    });
    expect(await lake.rows("select count(distinct session_key) as races from race_laps")).toEqual([{ races: 2 }]);

    expect(await lake.run("status")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/gold.mine is stale.*mine.sql/),
    });
    expect((await lake.ok("tables")).stdout).toMatch(/gold.next is stale/);
    expect((await lake.ok("tables", "mine")).stdout).toMatch(/gold.mine is stale.*mine.sql, line 1/);
    expect((await lake.ok("sql", "from next")).stderr).toMatch(/gold.next is stale/);
    expect((await lake.ok("sql", "from race_laps")).stderr).toBe("");
    expect((await lake.ok("verify")).stdout).toContain("gold.mine was not checked, since it is stale");
    await lake.ok("rollback", "1");
    expect((await lake.ok("sql", "from next")).stderr).toBe("");

    folderOf({ "mine.sql": endlessFrom("race_laps") }, folder);
    const schedule = startCli(["schedule"], { ...lake.env, F1LAKE_LOG_LEVEL: "debug" });
    await vi.waitFor(() => expect(schedule.output.stderr).toContain("gold.mine (apart)"), 60_000);
    await sleep(300);
    schedule.child.kill("SIGTERM");
    expect((await schedule.done).code).toBe(0);
    expect(await lake.rows("from mine")).toEqual([{ session_key: first }]);
  } finally {
    await server.close();
  }
});
