import { type Command, InvalidArgumentError, Option } from "commander";
import { examples, settingsOf } from "./flags/command.js";
import { period } from "./flags/period.js";

const LONGEST_TIMEOUT_MS = 3_600_000;

export function register(program: Command): void {
  program
    .command("mcp")
    .summary("let an assistant query the lake")
    .description(
      "Serve the lake to an assistant, by the Model Context Protocol on stdin and stdout. Its SQL can read the lake's tables and nothing else. The assistant's program starts this command.",
    )
    .addOption(new Option("--timeout <period>", "how long a query may run").argParser(timeLimit).default(30_000, "30s"))
    .addHelpText("after", examples("f1lake mcp --dir /home/me/f1/data", "f1lake mcp --dir s3://f1/lake --timeout 2min"))
    .action(async ({ timeout }: { timeout: number }, command: Command) => {
      const { serve } = await import("./mcp/serve.js");
      await serve(settingsOf(command), timeout, program.version() ?? "");
    });
}

function timeLimit(text: string): number {
  const milliseconds = period(text);
  if (milliseconds < 1000 || milliseconds > LONGEST_TIMEOUT_MS) throw new InvalidArgumentError("Give 1s to 1h.");
  return milliseconds;
}
