import { readFileSync } from "node:fs";
import { Database } from "../../../lake/duckdb/database.js";
import { column } from "../../../schemas/declare/column.js";
import { defineWrittenTable } from "../../../schemas/declare/table.js";

export const SYNTHETIC_SQL = readFileSync(new URL("synthetic.sql", import.meta.url), "utf8");

export const synthetic = defineWrittenTable({
  name: "gold.synthetic",
  description: "Made-up rows.",
  grain: "row",
  key: ["id"],
  columns: {
    id: column.bigint("Row number."),
    speed: column.double("Helps.", { role: "feature" }),
    speed_again: column.double("Nearly speed.", { role: "feature" }),
    wear: column.double("Hurts.", { role: "feature" }),
    fuel: column.double("Sometimes missing.", { role: "feature" }),
    noise: column.double("Says nothing.", { role: "feature" }),
    tyre: column.text("A category.", { role: "feature" }),
    wins: column.boolean("Two classes.", { role: "label" }),
    pack: column.text("Three classes.", { role: "label" }),
    lap_s: column.double("A number to predict."),
    is_test: column.boolean("Held out by the reference script."),
  },
});

export async function openSynthetic() {
  const db = await Database.open();
  await db.run(`create schema gold; create table gold.synthetic as ${SYNTHETIC_SQL}`);
  return { db, select: async (table) => `from ${table}`, rowCount: () => 1 };
}
