import { readFileSync } from "node:fs";

const page = readFileSync(new URL("../../../docs/cookbook.md", import.meta.url), "utf8");

/** The cookbook's questions, each with its SQL. */
export const RECIPES = Object.fromEntries(
  [...page.matchAll(/^### (.+?)\n.*?```sql\n(.+?)```/gms)].map(([, question, sql]) => [question, sql]),
);
