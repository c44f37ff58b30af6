import { createInterface } from "node:readline/promises";
import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { withoutTextAndComments } from "../../common/sql-text.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { Signpost } from "../../pipelines/define/offers.js";
import { print } from "../flags/command.js";
import type { OutputOptions } from "../output/query.js";
import { USUAL_ROWS } from "../output/screen.js";
import { show } from "../output/show.js";
import { COMMAND_NAMES, type PromptState, runDotCommand } from "./commands.js";
import { complete } from "./complete.js";
import { asOneLine, History, MOST_ENTRIES } from "./history.js";
import { tableNames } from "./schema.js";

const QUIT = /^(\.quit|\.exit|\.q|quit|exit|\\q);?$/;
const INTERRUPT_EVERY_MS = 50;

export async function prompt(reader: LakeReader, settings: Settings, options: OutputOptions): Promise<void> {
  let names: Promise<string[]> | undefined;
  const state: PromptState = {
    reader,
    tableNames: () => (names ??= guideOf(settings).then((guide) => tableNames(reader, guide))),
    mode: options.format ?? "table",
    mostRows: USUAL_ROWS,
  };
  const history = new History();
  const recalled = history.read();
  let query = "";
  let running: AbortController | undefined;
  let isOpen = true;

  const lines = createInterface({
    input: process.stdin,
    output: process.stdout,
    completer: (line) =>
      state
        .tableNames()
        .then((tables) => complete(reader, tables, query + line, COMMAND_NAMES))
        .catch(() => [[], line]),
    history: [...recalled],
    historySize: MOST_ENTRIES,
  });
  // Readline would recall a query one line at a time, so its list is kept to whole entries.
  let shown: string[] = [];
  lines.on("history", (list) => {
    shown = list;
  });
  const remember = (entry: string): void => {
    if (entry !== recalled[0]) {
      recalled.unshift(entry);
      history.add(entry);
    }
    shown.splice(0, shown.length, ...recalled);
  };
  const ask = (): void => {
    lines.setPrompt(query ? "   ...> " : "f1lake> ");
    if (isOpen) lines.prompt();
  };
  lines.on("close", () => {
    isOpen = false;
  });
  lines.on("SIGINT", () => {
    if (running) return running.abort();
    query = "";
    lines.write("", { ctrl: true, name: "e" });
    lines.write("", { ctrl: true, name: "u" });
    print("^C");
    ask();
  });

  print(`Release ${reader.release.release}, read-only. End a query with ";". .help lists the commands.`);
  ask();
  for await (const line of lines) {
    if (!query && QUIT.test(line.trim())) break;
    if (!query && line.trim().startsWith(".")) {
      remember(line.trim());
      await runDotCommand(state, line.trim()).then(print, complain);
    } else if (query || line.trim()) query += `${line}\n`;
    if (isComplete(query)) {
      remember(asOneLine(query));
      running = new AbortController();
      await runQuery(state, query, options, running.signal);
      [query, running] = ["", undefined];
    }
    ask();
  }
  lines.close();
}

/** It only orders the names, so the prompt works without it where the pipeline cannot be loaded. */
async function guideOf(settings: Settings): Promise<readonly Signpost[]> {
  const { loadDeclarations } = await import("../steps/load-pipeline.js");
  return (await loadDeclarations(settings).catch(() => undefined))?.pipeline.guide ?? [];
}

/** A semicolon inside text or a comment ends nothing. */
function isComplete(query: string): boolean {
  const isInText = query.replace(/'[^']*'|"[^"]*"|--.*|\/\*.*?\*\//g, "").includes("'");
  return !isInText && withoutTextAndComments(query).trimEnd().endsWith(";");
}

async function runQuery(
  { reader, mode, mostRows }: PromptState,
  sql: string,
  options: OutputOptions,
  interrupted: AbortSignal,
): Promise<void> {
  // DuckDB forgets an interruption that comes between two of its steps, so it is repeated until the query ends.
  const interrupting = setInterval(() => interrupted.aborted && reader.db.connection.interrupt(), INTERRUPT_EVERY_MS);
  const format = mode === "line" || (mode === "table" && !options.format) ? undefined : mode;
  try {
    await show(reader, sql, { ...options, format, mostRows, byLine: mode === "line", interrupted });
  } catch (error) {
    if (interrupted.aborted) print("Cancelled.");
    else complain(error);
  } finally {
    clearInterval(interrupting);
  }
}

function complain(error: unknown): void {
  process.stderr.write(`error: ${messageOf(error)}\n`);
}
