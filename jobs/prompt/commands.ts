import { UsageError } from "../../common/errors.js";
import { didYouMean, similarNames } from "../../common/similar.js";
import { formatTable } from "../../common/text-table.js";
import { printable } from "../../common/wording.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { findNearestTable } from "../../pipelines/define/find-table.js";
import { TEXT_FORMATS } from "../output/formats.js";

const MODES = [...TEXT_FORMATS, "line"] as const;

export interface PromptState {
  readonly reader: LakeReader;
  /** Those that most people want come first. */
  tableNames(): Promise<readonly string[]>;
  mode: (typeof MODES)[number];
  mostRows: number;
}

interface DotCommand {
  readonly usage: string;
  readonly does: string;
  /** Returns what to print. */
  run(state: PromptState, argument: string): string | Promise<string>;
}

const DOT_COMMANDS: Readonly<Record<string, DotCommand>> = {
  ".tables": {
    usage: "[WORD]",
    does: "List the tables, or those with WORD in their name",
    async run({ tableNames }, word) {
      const names = (await tableNames()).filter((name) => name.includes(word.toLowerCase()));
      return names.length > 0 ? inColumns(names) : `No table has ${printable(word)} in its name.`;
    },
  },
  ".schema": {
    usage: "TABLE",
    does: "Show a table's columns and what they mean",
    run: schema,
  },
  ".mode": {
    usage: MODES.join("|"),
    does: "Choose how results are printed",
    run(state, given) {
      const mode = MODES.find((each) => each === (given.toLowerCase() || state.mode));
      if (!mode) throw new UsageError(`There is no mode ${given}. Choose from: ${MODES.join(", ")}.`);
      state.mode = mode;
      return `Mode: ${mode}.`;
    },
  },
  ".maxrows": {
    usage: "COUNT",
    does: "Show so many rows of a long result",
    run(state, given) {
      if (!/^([1-9]\d{0,4})?$/.test(given)) throw new UsageError("Give .maxrows a number from 1 to 99999.");
      state.mostRows = Number(given) || state.mostRows;
      return `Rows shown: ${state.mostRows}.`;
    },
  },
  ".help": {
    usage: "",
    does: "Show this",
    run() {
      const rows = Object.entries(DOT_COMMANDS).map(([name, { usage, does }]) => ({
        command: `${name} ${usage}`,
        does,
      }));
      const quit = { command: ".quit", does: "Leave, as Ctrl-D does" };
      return `${formatTable([...rows, quit])}\n\nEnd a query with ";". Tab completes names, and Ctrl-C cancels a query.`;
    },
  },
};

export const COMMAND_NAMES = [...Object.keys(DOT_COMMANDS), ".quit"];

export async function runDotCommand(state: PromptState, line: string): Promise<string> {
  const [name = "", ...words] = line.replace(/;$/, "").split(/\s+/);
  const command = DOT_COMMANDS[name];
  if (command) return command.run(state, words.join(" "));
  throw new UsageError(
    `There is no command ${name}. ${didYouMean(similarNames(name, COMMAND_NAMES)) || ".help lists them."}`,
  );
}

async function schema({ reader, tableNames }: PromptState, given: string): Promise<string> {
  const tables = (await tableNames()).map((name) => ({ name }));
  if (given === "") {
    const gold = tables.filter(({ name }) => name.startsWith("gold."));
    const lines = gold.map(
      async ({ name }) => `${name} (${Object.keys((await reader.shapeOf(name)).columns).join(", ")})`,
    );
    return [
      ...(await Promise.all(lines)),
      "",
      ".schema TABLE shows types and meanings, of Silver and Bronze too.",
    ].join("\n");
  }
  const { name } = findNearestTable(tables, given);
  const { description, columns } = await reader.shapeOf(name);
  const rows = Object.entries(columns).map(([column, { type, description }]) => ({ column, type, description }));
  return `${name}: ${printable(description)}\n\n${formatTable(rows)}`;
}

function inColumns(names: readonly string[]): string {
  const width = Math.max(...names.map(({ length }) => length)) + 2;
  const height = Math.ceil(names.length / Math.max(1, Math.floor((process.stdout.columns || 80) / width)));
  const lines = Array.from({ length: height }, (_, line) => names.filter((_, at) => at % height === line));
  return lines
    .map((line) =>
      line
        .map((name) => name.padEnd(width))
        .join("")
        .trimEnd(),
    )
    .join("\n");
}
