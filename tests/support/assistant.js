import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

const CLI = fileURLToPath(new URL("../../dist/jobs/cli.js", import.meta.url));

/** `f1lake mcp` behind the SDK's own client. `faults` gathers whatever on stdout was not the protocol. */
export async function startAssistant(env, args = [], clientOptions = {}) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [CLI, "mcp", ...args],
    env,
    cwd: env.HOME,
    stderr: "pipe",
  });
  const client = new Client({ name: "test", version: "1" }, clientOptions);
  const assistant = {
    client,
    faults: [],
    stderr: "",
    pid: () => transport.pid,
    async call(name, input = {}, options = undefined) {
      const { content, isError = false } = await client.callTool({ name, arguments: input }, options);
      const text = content.flatMap((part) => part.text ?? []).join("\n");
      return { text, isError, content };
    },
    query: (sql, options) => assistant.call("query", { sql }, options),
    /** The lines of CSV below the header. Throws if the query fails. */
    async lines(sql) {
      const { text, isError } = await assistant.query(sql);
      if (isError) throw new Error(`${sql}: ${text}`);
      return text
        .split("\n")
        .filter((line) => !/^(Warning:|This lake is)/.test(line))
        .slice(1, -2);
    },
    close: () => client.close(),
  };
  transport.stderr.on("data", (chunk) => (assistant.stderr += chunk));
  client.onerror = (error) => assistant.faults.push(error);
  await client.connect(transport);
  return assistant;
}
