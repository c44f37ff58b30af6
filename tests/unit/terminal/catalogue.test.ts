import { expect, test, vi } from "vitest";
import { formula1 } from "../../../dist/index.js";
import { prepareAndWarn } from "../../../dist/jobs/output/query.js";
import { complete } from "../../../dist/jobs/prompt/complete.js";
import { tableNames } from "../../../dist/jobs/prompt/schema.js";
import { LakeReader } from "../../../dist/lake/read/reader.js";
import { dictionaryOf } from "../../../dist/pipelines/define/dictionary.js";
import { givingWay } from "../../../dist/pipelines/define/give-way.js";
import { searchTables } from "../../../dist/pipelines/define/search-tables.js";
import { dictionaryPages } from "../../../scripts/dictionary-pages.js";
import { scratchDir } from "../../support/scratch.js";
import { load } from "../../support/toy.js";

const { guide } = formula1;
const entries = dictionaryOf(formula1);
const names = entries.map(({ name }) => name);
const pairs = guide.flatMap(({ table, twins }) => twins.map((twin) => [table, twin]));
const descriptionOf = (table) => entries.find(({ name }) => name === table).description;
const expectOrder = (list, first, second) =>
  expect(list.filter((name) => name === first || name === second)).toEqual([first, second]);

test.each(pairs)("%s and %s say when to use them, name each other, and are listed in that order", (leader, twin) => {
  expect(descriptionOf(leader)).toMatch(new RegExp(`^Use (for|to) .*\`${twin}\``));
  expect(descriptionOf(twin)).toMatch(new RegExp(`^Use (for|to) .*\`${leader}\``));
  expectOrder(names, leader, twin);
  const hits = searchTables(entries, guide, twin.slice("gold.".length)).map(({ table }) => table.name);
  expectOrder(hits, leader, twin);
});

test("the dictionary opens with the guide, and links every table once", () => {
  const [[, gold]] = dictionaryPages();
  const linked = [...gold.matchAll(/\[(gold\.\w+)\]\(#/g)].map(([, name]) => name);
  expect(linked.toSorted()).toEqual(names.filter((name) => name.startsWith("gold.")).sort());
  expect(linked.slice(0, 3)).toEqual([guide[0].table, guide[1].table, ...guide[1].twins]);
});

test("completion offers the table that most people want first", async () => {
  const reader = { snapshot: { release: { tables: Object.fromEntries(names.map((name) => [name, {}])) } } };
  const [offered] = await complete(reader, tableNames(reader, guide), "from ", []);
  for (const [leader, twin] of pairs) expectOrder(offered, leader, twin);
});

test("a twin that gave its name to a user's table is still the twin", () => {
  const signposts = givingWay({ ...formula1, yieldingNames: ["gold.race_form"] }, ["gold.race_form"]).guide;
  expect(signposts.find(({ table }) => table === "gold.driver_form").twins).toEqual(["gold.builtin_race_form"]);
});

async function toyReader() {
  const dir = scratchDir();
  await load(dir, { 10: [1, 2] });
  return LakeReader.open(dir);
}

test("a query finds the descriptions of tables and columns, also once it has read the table", async () => {
  const reader = await toyReader();
  const commentIn = async (source, column = "comment", filter = "column_name = 'total'") =>
    (await reader.rows(`select ${column} as comment from ${source} where ${filter}`)).map(({ comment }) => comment);
  expect(await commentIn("duckdb_views()", "comment", "view_name = 'sensors'")).toEqual(["Totals."]);
  expect(await commentIn("duckdb_columns()")).toEqual(["Total."]);
  expect(await reader.rows("select total from sensors")).toEqual([{ total: 3 }]);
  expect(await commentIn("information_schema.tables", "table_comment", "table_name = 'sensors'")).toEqual(["Totals."]);
  expect(await commentIn("INFORMATION_SCHEMA.COLUMNS", "column_comment")).toEqual(["Total."]);
  reader.close();
});

test("a stale table is warned of, and the query's tables are looked for once", async () => {
  const reader = await toyReader();
  reader.release.stale = { "gold.sensors": { reason: "It failed." } };
  const [expose, stderr] = [vi.spyOn(reader, "expose"), vi.spyOn(process.stderr, "write").mockReturnValue(true)];
  await prepareAndWarn(reader, "from sensors");
  await prepareAndWarn(reader, "from silver.readings");
  const warnings = stderr.mock.calls.flat();
  stderr.mockRestore();
  reader.close();
  expect(warnings).toEqual(["warning: gold.sensors is stale. It failed.\n"]);
  expect(expose).toHaveBeenCalledTimes(2);
});
