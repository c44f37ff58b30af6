import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { column, definePipeline, defineTable } from "../../../index.js";
import { readSqlFolder } from "../../../pipelines/define/sql-folder.js";
import { folderOf, SALES_CSV, SHOP, Workshop } from "./support.js";

const shop = { ...definePipeline(SHOP), nameColumns: ["shop"] };
const salesOf = (csv) => join(folderOf({ "sales.csv": csv }), "sales.csv");

async function lakeWith(files) {
  const [lake, folder] = [new Workshop(), folderOf(files)];
  await lake.run(shop, { import: salesOf(SALES_CSV) });
  const run = async (options) => lake.run(await readSqlFolder(folder, shop), options);
  return { lake, folder, run, first: await run() };
}

describe("a query that works at the prompt gives the same rows as a table", () => {
  const QUERIES = {
    bare_name: "from totals",
    layered: "select * from Silver.SALES;  -- the end",
    names: "select id from sales where shop = 'ZURICH'",
    shadowing: "with sales as (from sales where id > 2), totals as (select max(id) as top from sales) from totals",
    inner_step: "select (with totals as (select 1 as n) select n from totals) as n, count(*) as shops from totals",
    recursive: "with recursive r(n) as (select 1 union all select n + 1 from r where n < 3) from r",
    subqueries:
      "select id from sales where amount > (select min(total) from totals) or exists (from bronze.loads where false)",
    pivoted: "pivot (select shop, amount from sales) on shop in ('Zürich' as z) using sum(amount)",
    unpivoted: "unpivot (select id, amount, amount * 2 as twice from sales) on amount, twice",
    nothing_to_count: "select count(*) as n from quarantine",
    text_with_marks: "select ';--' as a, e'it\\'s; so' as b, $$ ; $$ as c",
  };
  let made;
  beforeAll(async () => {
    made = await lakeWith(Object.fromEntries(Object.entries(QUERIES).map(([name, sql]) => [`${name}.sql`, sql])));
    expect(made.first.errors).toEqual([]);
  });

  test.each(Object.entries(QUERIES))("%s", async (name, sql) => {
    const rows = await made.lake.rows(sql);
    expect(rows.length).toBeGreaterThan(0);
    expect(await made.lake.rows(`from gold.${name}`)).toEqual(rows);
  });
});

test("types and names that Delta lacks are converted without loss", async () => {
  const { lake, first } = await lakeWith({
    "types.sql": `select count(*), sum(id), sum(id) as "Sum ID", 1.10 as dec, 0.1::float as real, 3::tinyint as tiny,
        timestamp '2025-01-02 03:04:05.678' as "at", interval '1 month 90.5 seconds' as span, time '14:05:01' as clock,
        'b'::enum('a', 'b') as choice, {'a': [1, 2]} as struct, [[1], []] as lists, [1.5, 2]::decimal(3, 1)[2] as pair,
        18446744073709551615::ubigint as huge, null as nothing, map {'k': 1} as mapped, [0.1::float] as reals
      from sales`,
    "digits.sql": "select 1234567890.1234567891 as long_decimal",
  });
  expect(first.errors).toEqual([]);
  expect(await lake.rows("from gold.types")).toEqual([
    {
      ...{ count_star: 4, sum_id: 10, sum_id_2: 10, dec: 1.1, real: 0.1, tiny: 3, at: "2025-01-02T03:04:05.678Z" },
      ...{ span: "1 month 00:01:30.5", clock: "14:05:01", choice: "b", struct: '{"a":[1,2]}', lists: "[[1],[]]" },
      ...{ pair: [1.5, 2], huge: "18446744073709551615", nothing: null, mapped: '{"k":1}', reals: [0.1] },
    },
  ]);
  expect(first.warnings).toEqual([expect.stringMatching(/gold.digits: long_decimal loses information as DOUBLE/)]);
});

test("files are read however they are saved and named, and drafts are left out", async () => {
  const sql = "-- Description: Zürich.\r\n-- KEY: ID\r\nselect id from sales where shop = 'Zürich';\r\n";
  const { lake, first } = await lakeWith({
    "With BOM.SQL": `\uFEFF${sql}`,
    "deep/er/wide.sql": Buffer.from(`\uFEFF${sql}`, "utf16le"),
    "légacy-page.sql": Buffer.from(sql, "latin1"),
    "_draft.sql": "nonsense",
    ".hidden/x.sql": "nonsense",
  });
  expect(first.errors).toEqual([]);
  expect(first.changedTables).toEqual(["gold.legacy_page", "gold.wide", "gold.with_bom"]);
  for (const table of first.changedTables) expect(await lake.rows(`from ${table}`)).toEqual([{ id: 3 }, { id: 4 }]);
});

describe("an error is reported with its file and line", () => {
  const ERRORS = [
    [
      "table",
      "-- Ünïcödé ééééééééééééé\n\nfrom saless\n\n",
      /table.sql, line 3: there is no table saless. Did you mean .*silver.sales/,
    ],
    [
      "column",
      "\nselect id,\n  amuont from sales",
      /column.sql, line 3: there is no column "amuont". Did you mean amount/,
    ],
    ["syntax", "select 'éééééééééé'\nfrom sales\nwher id = 1\n\n", /syntax.sql, line 3: syntax error at or near "id"/],
    ["function", "select 1,\nrond(amount) from sales", /function.sql, line 2: .*rond does not exist.*round/],
    ["key", "-- Sales.\n-- key: shpo, ids\nfrom sales", /key.sql, line 2: the key names "shpo".* It has id, shop/],
    [
      "check",
      "--\n-- check: amont > 0\nfrom sales",
      /check.sql, line 2: in the check "amont > 0", .*Did you mean amount/,
    ],
    [
      "check_syntax",
      "-- check: amount >\nfrom sales",
      /check_syntax.sql, line 1: in the check "amount >", syntax error/,
    ],
    ["label", "-- note: fine\n-- chek: id > 0\nfrom sales", /label.sql, line 2: .*Did you mean "-- check:"/],
    ["two", "from sales;\n\nfrom totals;", /two.sql, line 3: a file holds one query/],
    ["create", "\ncreate table x as from sales", /create.sql, line 2: .*Keep only the select/],
    ["pivot", "pivot sales on shop using sum(amount)", /pivot.sql, line 1: .*must list its values/],
    ["outside", "select *\nfrom read_csv('x.csv')", /outside.sql, line 2: read_csv reads .*--as NAME/],
    ["path", "from 'x.csv'", /path.sql, line 1: x.csv is not in the lake/],
    ["log", "from ops.runs", /log.sql, line 1: ops.runs is a log/],
    ["empty", "-- soon\n", /empty.sql: it holds no query/],
    ["totals", "select 1", /totals.sql: gold.totals is a built-in table/],
    ["1st", "select 1", /1st.sql: a table's name must start with a Latin letter/],
    ["twin", "select 1", /twin.sql: .*TWIN.sql would be gold.twin too/],
    ["egg", "select 1\nfrom chicken", /egg.sql, line 2: .*circle: gold.egg reads gold.chicken reads gold.egg/],
  ];
  let made;
  beforeAll(async () => {
    const files = Object.fromEntries(ERRORS.map(([name, sql]) => [`${name}.sql`, sql]));
    made = await lakeWith({ ...files, "chicken.sql": "from egg", "a/TWIN.sql": "select 2", "sales.sql": "from sales" });
  });

  test.each(ERRORS)("%s", (_name, _sql, message) => {
    expect(made.first.errors).toContainEqual(expect.stringMatching(message));
  });

  test("and holds back no other table", async () => {
    expect(made.first).toMatchObject({ exitCode: 2, changedTables: ["gold.sales"] });
    expect(await made.lake.rows("select count(*) as n from gold.sales")).toEqual([{ n: 4 }]);
  });
});

test("a broken table keeps its rows while new data lands, and catches up once mended", async () => {
  const count = "select count(*) as n from sales";
  const { lake, folder, run } = await lakeWith({ "count.sql": count, "twice.sql": "select 2 * n as n from count" });
  const counts = () => lake.rows("select (from count) as count, (from twice) as twice, count(*) as sales from sales");
  expect((await run()).release).toBeUndefined();

  folderOf({ "count.sql": `${count}s` }, folder);
  expect(await run()).toMatchObject({ exitCode: 2, changedTables: [] });
  const broken = await run({ import: salesOf(`${SALES_CSV}5,Oslo,1,2025-03-01\n`) });
  expect(broken.errors).toEqual([expect.stringContaining("gold.count and what reads it are not updated")]);
  expect(await counts()).toEqual([{ count: 4, twice: 8, sales: 5 }]);

  folderOf({ "count.sql": count }, folder);
  expect((await run()).errors).toEqual([]);
  expect(await counts()).toEqual([{ count: 5, twice: 10, sales: 5 }]);

  rmSync(join(folder, "twice.sql"));
  expect((await run()).warnings).toEqual([
    expect.stringContaining("Removing gold.twice, which this pipeline does not"),
  ]);
});

test("a table follows the columns of what it reads, whatever was remembered", async () => {
  const { lake, folder, run } = await lakeWith({ "a.sql": "select 1 as x", "b.sql": "from a" });
  folderOf({ "a.sql": "select 1.5 as x, 'new' as y" }, folder);
  await run();
  expect(await lake.rows("from b")).toEqual([{ x: 1.5, y: "new" }]);
  folderOf({ "_state/inferred.json": "{}" }, lake.dir);
  expect(await run()).toMatchObject({ exitCode: 0, release: undefined });
});

test.each([
  ["-- key: shop\nfrom sales", /a.sql, line 1: gold.a failed the check "one row per shop"/],
  ["-- check: id > 0\n-- check: amount > 5 -- euros\nfrom sales", /a.sql, line 2: gold.a failed the check "amount > 5/],
  ["-- check: from built anti join totals using (shop)\nselect 'Oslo' as shop", /a.sql, line 1: .*such as shop Oslo/],
  ["select shop::integer as n from sales", /a.sql: gold.a could not be built: Conversion Error/],
])("rows that fail are not published: %j", async (sql, message) => {
  const { first } = await lakeWith({ "a.sql": sql });
  expect(first).toMatchObject({ exitCode: 1, changedTables: [], errors: [expect.stringMatching(message)] });
});

test("an edit that fails its check holds back no new data", async () => {
  const { lake, folder, run } = await lakeWith({ "a.sql": "-- check: id < 6\nfrom sales", "b.sql": "from a" });
  const counts = () => lake.rows("select (select count(*) from b) as b, count(*) as sales from sales");
  const upTo = (id) => ({ import: salesOf(`${SALES_CSV}${id},Oslo,1,2025-03-01\n`) });
  folderOf({ "a.sql": "-- check: id < 2\nfrom sales" }, folder);
  expect(await run(upTo(5))).toMatchObject({ exitCode: 1, errors: [expect.stringContaining("a.sql, line 1")] });
  expect(await counts()).toEqual([{ b: 4, sales: 5 }]);
  folderOf({ "a.sql": "-- check: id < 6\nfrom sales" }, folder);
  await run();
  expect(await counts()).toEqual([{ b: 5, sales: 5 }]);
});

test("a query whose rows depend on the clock is warned of", async () => {
  const { first } = await lakeWith({
    "a.sql": "select id as today,\ncurrent_date - day as age from sales order by today",
  });
  expect(first.warnings).toEqual([expect.stringMatching(/calls current_date \(.*a.sql, line 2\)/)]);
});

describe("a declaration", () => {
  const build = async (...tables) => {
    const lake = new Workshop();
    const pipeline = definePipeline({ extends: shop, tables: tables.map(defineTable) });
    return { lake, ...(await lake.run(pipeline, { import: salesOf(SALES_CSV) })) };
  };

  test("may leave out its inputs, its columns or both", async () => {
    const { lake, errors, warnings } = await build(
      { name: "gold.a", sql: "select shop, count(*) as n from sales group by all", key: ["shop"], partitionBy: "shop" },
      { name: "gold.b", sql: "select max(n) as most from gold.a", inputs: ["gold.a"] },
      { name: "silver.c", sql: "from b", columns: { most: column.integer("Most.") } },
    );
    expect([...errors, ...warnings]).toEqual([]);
    expect(await lake.rows("from silver.c")).toEqual([{ most: 2 }]);
  });

  test("is told by name what its columns drop or change, and nothing else", async () => {
    const { integer, date, double, boolean, integerList } = column;
    const { lake, warnings } = await build({
      name: "gold.a",
      inputs: [],
      sql: `select 2.77 as mean, 3.0::double as whole, timestamp '2025-01-01 10:00' as day, '007' as code, '12' as digits,
        9007199254740993 as id, 2 as flag, [1.5] as list, 5::bigint as small, 0.1 as tenth, 1 as extra`,
      columns: {
        ...{ mean: integer(""), WHOLE: integer(""), day: date(""), code: integer(""), digits: integer("") },
        ...{ id: double(""), flag: boolean(""), list: integerList(""), small: integer(""), tenth: double("") },
      },
    });
    expect(warnings[0]).toMatch(/gold.a: its SQL gives extra, which its columns lack/);
    expect(warnings.join()).toContain("mean loses information as INTEGER: 2.77 becomes 3.");
    const named = warnings.slice(1).map((warning) => /: (\w+) loses/.exec(warning)[1]);
    expect(named.sort()).toEqual(["code", "day", "flag", "id", "list", "mean"]);
    expect(await lake.rows("select mean, whole from gold.a")).toEqual([{ mean: 3, WHOLE: 3 }]);
  });
});
