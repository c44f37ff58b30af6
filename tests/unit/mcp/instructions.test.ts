import { expect, test } from "vitest";
import { instructionsFor } from "../../../jobs/mcp/instructions.js";
import { definePipeline } from "../../../pipelines/define/define-pipeline.js";
import { dictionaryOf } from "../../../pipelines/define/dictionary.js";
import { formula1 } from "../../../pipelines/formula1/index.js";
import { column } from "../../../schemas/declare/column.js";
import { defineTable } from "../../../schemas/declare/table.js";

const tables = dictionaryOf(formula1);
const wordsIn = (text) => text.split(/\s+/).length;
const own = (name, description) =>
  defineTable({
    name,
    description,
    grain: "row",
    key: ["n"],
    inputs: [],
    sql: "select 1 as n",
    columns: { n: column.integer("N.") },
  });

test("every table and column that the instructions name exists, and each column is in a table of its point", async () => {
  const { sections } = await formula1.briefing();
  for (const point of Object.values(sections).flat()) {
    const names = [...point.matchAll(/`([\w.]+)`/g)].map(([, name]) => name);
    const named = names.filter((name) => name.includes("."));
    expect(tables.map(({ name }) => name)).toEqual(expect.arrayContaining(named));
    const holders = tables.filter(
      ({ name }) => named.includes(name) || (named.length === 0 && name.startsWith("gold.")),
    );
    const columns = holders.flatMap((table) => Object.keys(table.columns));
    expect(
      names.filter((name) => !named.includes(name) && !columns.includes(name)),
      point,
    ).toEqual([]);
  }
});

test("of two look-alikes, the main tables have only the one that most people want", async () => {
  const listed = [...(await instructionsFor(formula1)).matchAll(/^- (gold\.\w+):/gm)].map(([, name]) => name);
  expect(listed).toContain("gold.driver_seasons");
  expect(tables.filter(({ name, twinOf }) => twinOf && listed.includes(name))).toEqual([]);
});

test("a built-in table that gave its name up is called by its new one, and users' tables keep within 1,500 words", async () => {
  const many = Array.from({ length: 200 }, (_, at) => own(`gold.mine_${at}`, "A word. ".repeat(100)));
  const yielding = formula1.yieldingNames.filter((name) => name.startsWith("gold.") && name !== "gold.title_odds");
  const mine = [own("gold.title_odds", "My bets."), ...yielding.map((name) => own(name, "A word. ".repeat(100)))];
  const text = await instructionsFor(definePipeline({ extends: formula1, tables: [...mine, ...many] }));
  expect(text).toContain("- gold.title_odds: My bets.");
  expect(text).toContain("- gold.builtin_title_odds: Who will take the titles");
  expect(text).toContain("`gold.builtin_title_odds`");
  expect(text).not.toContain("`gold.title_odds`");
  expect(text).toMatch(/And \d+ more: use find_tables/);
  expect(wordsIn(text)).toBeLessThan(1500);
});
