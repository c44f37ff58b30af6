// node killed-writer.js DIR COMMAND STEP: runs ["load", values], ["vacuum"] or ["rollback", release], and dies by
// SIGKILL just before its STEPth change on disk. With the step "hold" it takes the lock and waits.
import { beforeEachNewState } from "../../support/disk-faults.js";
import { inRun, load } from "../../support/toy.js";
import { rollBackTo, vacuum } from "../../support/toy-upkeep.js";

const [dir, command, step] = process.argv.slice(2);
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
beforeEachNewState(() => {
  if (++count === Number(step)) process.kill(process.pid, "SIGKILL");
});
const [name, argument] = JSON.parse(command);
await { load, vacuum, rollback: rollBackTo }[name](dir, argument);
