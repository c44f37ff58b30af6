import { type Command, Option } from "commander";
import { formatTable } from "../common/text-table.js";
import type { Value } from "../common/values.js";
import { counted } from "../common/wording.js";
import { viewNames } from "../lake/commit/catalog.js";
import { profile } from "../lake/read/profile.js";
import { findTable } from "../pipelines/define/find-table.js";
import { LINEAGE_COLUMNS } from "../schemas/declare/bronze-table.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";

const LONGEST_TEXT = 26;

export function register(program: Command): void {
  program
    .command("profile")
    .summary("types, nulls, ranges and duplicates of a table")
    .description(
      "Show each column's type, nulls, distinct values, range and quartiles, and count duplicate rows. Every figure is exact.",
    )
    .argument("<table>", "a table, with or without its layer")
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText(
      "after",
      examples("f1lake profile silver.enriched_laps", "f1lake profile podium_features --format json"),
    )
    .action(async (given: string, { format }: { format: string }, command: Command) => {
      const result = await reading(settingsOf(command), async (reader) => {
        const { name } = findTable(
          viewNames(reader.snapshot).map((each) => ({ name: each })),
          given,
        );
        await reader.expose(name);
        return {
          table: name,
          ...(await profile(reader.db, name, name.startsWith("bronze.") ? Object.keys(LINEAGE_COLUMNS) : [])),
        };
      });
      if (format === "json") return print(JSON.stringify(result, null, 2));
      const columns = result.columns.map((each) =>
        Object.fromEntries(
          Object.entries(each).map(([key, value]) => [key, key === "column" ? value : shortened(value)]),
        ),
      );
      print(
        `${result.table}: ${counted(result.rows, "row")}, ${counted(result.duplicate_rows, "duplicate")}`,
        "",
        formatTable(columns),
      );
    });
}

function shortened(value: Value): Value {
  if (typeof value === "number") return Number(Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(3));
  const characters = typeof value === "string" ? [...value] : [];
  return characters.length > LONGEST_TEXT ? `${characters.slice(0, LONGEST_TEXT - 1).join("")}…` : value;
}
