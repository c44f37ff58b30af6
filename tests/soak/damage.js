// node tests/soak/damage.js [COUNT [FIRST_SEED]]: so many cases of damage, and so many writers killed at work.
import { damageCase, killCase, makeTemplates } from "./lake-cases.js";

const [count = 1000, first = 1] = process.argv.slice(2).map(Number);
const templates = await makeTemplates();
let failures = 0;
const report = (error) => {
  failures++;
  console.error(error.message);
  return true;
};
try {
  for (let seed = first; seed < first + count; seed++) await damageCase(templates, seed).catch(report);
  for (let seed = first, kills = 0; kills < count; seed++) if (await killCase(templates, seed).catch(report)) kills++;
} finally {
  templates.remove();
}
console.log(`${count} cases of damage and ${count} kills: ${failures} failed.`);
process.exitCode = failures > 0 ? 1 : 0;
