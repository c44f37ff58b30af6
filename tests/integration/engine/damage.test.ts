import { afterAll, beforeAll, expect, test } from "vitest";
import { damageCase, killCase, makeTemplates } from "../../soak/lake-cases.js";

let templates;
beforeAll(async () => {
  templates = await makeTemplates();
});
afterAll(() => templates.remove());

test("damage to any one file gives no wrong answer and loses no Bronze row, whatever is run meanwhile", async () => {
  for (let seed = 1; seed <= 25; seed++) await damageCase(templates, seed);
});

test("a kill in a load, a vacuum, a rollback or a migration does no harm", async () => {
  const killed = [];
  for (let seed = 1; seed <= 5; seed++) killed.push(await killCase(templates, seed));
  expect(killed).toContain(true);
});
