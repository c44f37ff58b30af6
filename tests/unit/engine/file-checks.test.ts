import fs from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { FileChecks, verifyFile } from "../../../dist/lake/read/file-checks.js";
import { hashOf } from "../../../dist/lake/store/hash.js";
import { Layout } from "../../../dist/lake/store/layout.js";
import { scratchDir } from "../../support/scratch.js";
import { flipBit } from "../../support/toy-upkeep.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("a query spares a large file that was hashed lately; a write, a day, a build or an audit does not", async () => {
  vi.stubEnv("TMPDIR", scratchDir());
  const [folder, content] = [scratchDir(), Buffer.alloc(9 * 2 ** 20)];
  const [path, file] = [join(folder, "large"), { name: "large", bytes: content.length, sha256: hashOf(content) }];
  fs.writeFileSync(path, content);
  fs.utimesSync(path, 1000, 1000);
  const facts = fs.statSync(path);
  const query = () => new FileChecks().require(new Layout(folder), "", [file], true);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  await query();

  flipBit(path);
  fs.utimesSync(path, 1000, 1000);
  await expect(query()).rejects.toThrow(/does not match its hash/);

  // A disk that loses a bit changes no time at all.
  const { statSync } = fs;
  vi.spyOn(fs, "statSync").mockImplementation((asked) => (asked === path ? facts : statSync(asked)));
  await query();
  await expect(new FileChecks().require(new Layout(folder), "", [file], false)).rejects.toThrow(
    /does not match its hash/,
  );
  await expect(verifyFile(path, file)).rejects.toThrow(/does not match its hash/);
  const hashedAt = Date.now();
  for (const hours of [25, -1]) {
    vi.setSystemTime(hashedAt + hours * 3_600_000);
    await expect(query()).rejects.toThrow(/does not match its hash/);
  }
});
