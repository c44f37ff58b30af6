import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FitWatch } from "../../../bronze/openf1/conforming-rows.js";
import { keysIn } from "../../../bronze/openf1/lists.js";
import { scratchDir } from "../../support/scratch.js";

const fields = [
  { name: "session_key", kind: "integer" },
  { name: "message", kind: "text" },
];
const path = join(scratchDir(), "reply.json");

function keysOf(rows, indent = 0) {
  const bytes = Buffer.from(JSON.stringify(rows, null, indent));
  const watch = new FitWatch(fields);
  watch.read(bytes);
  writeFileSync(path, bytes);
  return keysIn({ answer: "rows", path, bytes: bytes.length, fit: watch.fit });
}

test("a reply's session keys are those of its rows, whatever its text holds and whichever rows lack one", () => {
  const members = fc.shuffledSubarray(["session_key", "message"], { minLength: 1 });
  const values = fc.record({
    session_key: fc.constantFrom(9, 9, 9, 98, 98, 983, -9, null),
    message: fc.constantFrom("PIT", "Pérez", "}", '{"session_key": 7}', 'x"session_key', '", "session_key": 7'),
  });
  const row = fc
    .tuple(members, values)
    .map(([names, all]) => Object.fromEntries(names.map((name) => [name, all[name]])));
  return fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 4 }), fc.nat(1), async (rows, indent) => {
      expect(await keysOf(rows, indent)).toEqual(new Set(rows.map(({ session_key }) => session_key)));
    }),
    { seed: 14, numRuns: 500 },
  );
});

test("one row of another session is found among thousands", async () => {
  const rows = Array.from({ length: 3000 }, (_, at) => ({ session_key: at === 1502 ? 98 : 9 }));
  expect(await keysOf(rows)).toEqual(new Set([9, 98]));
});
