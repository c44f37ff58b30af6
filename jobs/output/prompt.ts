import { createInterface } from "node:readline";
import { messageOf } from "../../common/errors.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { tablesOf } from "../../lake/read/releases.js";
import { print } from "../flags/command.js";
import { answer, type OutputOptions } from "./query.js";

export async function prompt(reader: LakeReader, options: OutputOptions): Promise<void> {
  const tables = tablesOf(reader.release).sort();
  const completer = (line: string): [string[], string] => {
    const word = /[\w.]*$/.exec(line)?.[0] ?? "";
    return [tables.filter((name) => name.startsWith(word)), word];
  };
  const lines = createInterface({ input: process.stdin, output: process.stdout, completer });
  let query = "";
  let isOpen = true;
  let interruption = new AbortController();
  const ask = (): void => {
    lines.setPrompt(query ? "   ...> " : "f1lake> ");
    if (isOpen) lines.prompt();
  };
  lines.on("close", () => {
    isOpen = false;
  });
  lines.on("SIGINT", () => {
    interruption.abort();
    reader.db.connection.interrupt();
    query = "";
    lines.write("", { ctrl: true, name: "u" });
    ask();
  });
  print(
    `Release ${reader.release.release}, read-only. End a query with ";". Tab completes table names; .tables lists them, .quit leaves.`,
  );
  ask();
  for await (const line of lines) {
    if (!query && /^(\.quit|\.exit|quit|exit|\\q);?$/.test(line.trim())) break;
    if (!query && line.trim() === ".tables") print(...tables);
    else if (query || line.trim()) query += `${line}\n`;
    if (query.trimEnd().endsWith(";")) {
      interruption = new AbortController();
      await answer(reader, query, { ...options, interrupted: interruption.signal }).catch((error: unknown) =>
        process.stderr.write(`error: ${messageOf(error)}\n`),
      );
      query = "";
    }
    ask();
  }
  lines.close();
}
