// A user's pipeline that takes the name of every built-in Gold table that can give way. SQL in the environment replaces
// the query of gold.mine.
import { defineChart, definePipeline, defineTable, formula1 } from "f1lake";

const taken = formula1.yieldingNames.filter((name) => name.startsWith("gold."));
const FORMULA = '=HYPERLINK("x"), Räikkönen';
const mine = `select '${FORMULA}' as who, count(*)::int as stints, -1.5::double as change from gold.stints`;
const bars = (title, sql) => defineChart({ title, sql, kind: "bar", x: "stints", y: "who" });

export default definePipeline({
  extends: formula1,
  tables: [
    ...taken.map((name) => defineTable({ name, sql: "select count(*) as mine from gold.stints" })),
    defineTable({ name: "gold.mine", sql: process.env.SQL ?? mine }),
    defineTable({ name: "gold.downstream", sql: "from gold.mine" }),
  ],
  charts: [
    bars("Direct", "from MINE"),
    bars("Downstream", "from gold.downstream"),
    bars("Unharmed", "select 'mine' as who, count(*) as stints from gold.stints"),
  ],
});
