// Loaded before the program: sets its clock to SOAK_NOW, and kills it just before its SOAK_KILL_AT-th change on disk.
import { interceptDiskChanges } from "../support/disk-faults.js";

const RealDate = Date;
const offset = Number(process.env.SOAK_NOW) - RealDate.now();
globalThis.Date = class extends RealDate {
  constructor(...args) {
    super(...(args.length > 0 ? args : [RealDate.now() + offset]));
  }

  static now() {
    return RealDate.now() + offset;
  }
};

const killAt = Number(process.env.SOAK_KILL_AT);
const afterCommitPoint = process.env.SOAK_KILL_IN_COMMIT === "1";
let isCounting = !afterCommitPoint;
let count = 0;
interceptDiskChanges((_name, path) => {
  isCounting ||= path.endsWith("commit.json");
  if (isCounting && ++count === killAt) process.kill(process.pid, "SIGKILL");
});
