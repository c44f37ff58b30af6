import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import {
  check,
  column,
  defineCleanFileTable,
  defineFileSource,
  defineFileTable,
  defineTable,
  field,
  runPipeline,
} from "../../../index.js";
import { isolatedEnv, queryLake } from "../../support/cli.js";
import { scratchDir } from "../../support/scratch.js";

export const salesFile = defineFileTable({
  name: "bronze.sales",
  description: "Sales.",
  file: "sales",
  fields: {
    id: field.integer("Id."),
    shop: field.text("Shop."),
    amount: field.number("Amount."),
    day: field.date("Day."),
  },
});

export const sales = defineCleanFileTable({
  name: "silver.sales",
  description: "Sales.",
  grain: "sale",
  key: ["id"],
  source: salesFile,
  columns: {
    id: column.bigint("Id."),
    shop: column.text("Shop."),
    amount: column.double("Amount."),
    day: column.date("Day."),
  },
});

export const TOTALS = {
  name: "gold.totals",
  description: "Sales by shop.",
  grain: "shop",
  key: ["shop"],
  inputs: ["silver.sales"],
  sql: "select shop, sum(amount) as total from silver.sales group by shop",
  columns: { shop: column.text("Shop."), total: column.double("Sum.") },
  checks: [check.holds("no shop is in the red", "total >= 0")],
};

export const SHOP = {
  name: "shop",
  sources: [defineFileSource({ name: "tills", tables: [salesFile] })],
  tables: [sales, defineTable(TOTALS)],
};

export const SALES_CSV = `id,shop,amount,day
1,O'Hare,10.5,2025-01-31
2,O'Hare,4,2025-02-01
3,Zürich,,2025-02-02
4,Zürich,7.25,2025-02-03
`;

export function folderOf(files, dir = scratchDir()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return dir;
}

/** Options for `runPipeline`: a new lake, little logging, and no server but this one. */
export function newLake(server = undefined) {
  const env = { ...isolatedEnv(server), F1LAKE_LOG_LEVEL: "error" };
  return { dir: env.F1LAKE_DIR, env };
}

/** A lake that is written to in this process, with what each run said. */
export class Workshop {
  options = newLake();
  dir = this.options.dir;

  async run(pipeline, options = {}) {
    const lines = [];
    const spy = vi.spyOn(process.stderr, "write").mockImplementation((line) => lines.push(JSON.parse(line)));
    const env = { ...this.options.env, F1LAKE_LOG_LEVEL: "info" };
    const result = await runPipeline(pipeline, { dir: this.dir, env, ...options }).finally(() => spy.mockRestore());
    const said = (level) => lines.filter((line) => line.level === level).map(({ msg }) => msg);
    return { ...result, warnings: said("warn"), notes: said("info") };
  }

  rows(sql) {
    return queryLake(this.dir, sql);
  }
}
