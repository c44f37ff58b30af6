import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { RECORDINGS } from "./recordings.js";

/** Serves the real recordings on loopback, with the server that is kept beside them. It merges rows as OpenF1 does. */
export async function startReplay(...flags) {
  const server = spawn(
    "python3",
    ["-B", join(RECORDINGS, "../tools/replay.py"), "--port", "0", "--merge-keys", ...flags],
    {
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const url = String((await once(server.stdout, "data"))[0]).trim();
  return { openf1Url: `${url}/v1`, kaggleUrl: `${url}/api/v1`, f1dbUrl: `${url}/f1db`, close: () => server.kill() };
}
