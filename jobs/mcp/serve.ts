import { Writable } from "node:stream";
import { McpServer } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio } from "@modelcontextprotocol/server/stdio";
import { EXIT, messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { warn } from "../flags/command.js";
import { loadPipeline } from "../steps/load-pipeline.js";
import { instructionsFor } from "./instructions.js";
import { LiveLake } from "./live-lake.js";
import { registerTools } from "./tools.js";
import { Workers } from "./workers.js";

const DEFAULT_MEMORY = "1GB";

/** Answers on stdin and stdout until stdin closes. */
export async function serve(settings: Settings, timeoutMs: number, version: string): Promise<void> {
  const transport = new StdioServerTransport(process.stdin, takeStdout());
  const workers = new Workers({ timeoutMs, memory: settings.memory ?? DEFAULT_MEMORY });
  const lake = new LiveLake(settings);
  if (process.stdin.isTTY) process.stderr.write("Waiting for an assistant's messages on stdin. Ctrl-D ends it.\n");
  // Without its pipeline a lake can still be queried, and the tools that need it say what is wrong.
  const { pipeline } = (await loadPipeline(settings).catch(warnOf)) ?? {};
  const instructions = await instructionsFor(pipeline);
  serveStdio(
    () => {
      const server = new McpServer({ name: "f1lake", version }, { instructions });
      registerTools(server, lake, workers);
      return server;
    },
    { transport, onerror: warnOf },
  );
  // Exiting, unlike being killed, clears away the temporary files. The workers end with this process.
  const exit = (): never => process.exit(EXIT.done);
  // The transport pauses stdin when it gives up, as on a message of over 10 MB.
  process.stdin.once("end", exit).once("pause", exit);
  process.once("SIGINT", exit).once("SIGTERM", exit);
}

/** Keeps stdout for the protocol. Whatever else is printed, as by a user's pipeline, goes to stderr. */
function takeStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  process.stderr.on("error", () => undefined);
  return new Writable({ write: (chunk: Buffer, _encoding, done) => write(chunk, done) });
}

function warnOf(error: unknown): undefined {
  warn(messageOf(error));
}
