// node killed-writer.js DIR VALUES STEP: loads the values, and dies by SIGKILL just before its STEPth change on disk.
// With the step "hold" it takes the lock and waits.
import { existsSync } from "node:fs";
import { interceptDiskChanges } from "../../support/disk-faults.js";
import { inRun, load } from "../../support/toy.js";

const [dir, values, step] = process.argv.slice(2);
if (step === "hold") {
  await inRun(
    dir,
    async () => {
      process.stdout.write("holding\n");
      await new Promise((resolve) => setTimeout(resolve, 120_000));
    },
    { command: "backfill" },
  );
}
let count = 0;
interceptDiskChanges((name, path) => {
  // Calls that change nothing, and scratch files that nothing refers to yet, make no new state to recover from.
  const isScratch = name === "writeFile" && /_staging.[0-9a-f-]{36}/.test(path);
  if (isScratch || (name === "mkdir" && existsSync(path)) || (name === "rm" && !existsSync(path))) return;
  if (++count === Number(step)) process.kill(process.pid, "SIGKILL");
});
await load(dir, JSON.parse(values));
