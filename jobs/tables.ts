import { type Command, Option } from "commander";
import { formatTable } from "../common/text-table.js";
import { counted } from "../common/wording.js";
import { latestRelease } from "../lake/read/releases.js";
import { Layout } from "../lake/store/layout.js";
import { readManifest } from "../lake/store/manifest.js";
import { dictionaryOf, type Entry } from "../pipelines/define/dictionary.js";
import { findTable } from "../pipelines/define/find-table.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { loadPipeline } from "./steps/load-pipeline.js";

type Listed = Entry & { readonly rows: number | null };

export function register(program: Command): void {
  program
    .command("tables")
    .summary("list the tables, or describe one")
    .description("List the tables with their row counts, or describe one: grain, key, inputs, columns and checks.")
    .argument("[name]", "a table, with or without its layer")
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText(
      "after",
      examples("f1lake tables", "f1lake tables gold.race_pace", "f1lake tables enriched_laps --format json"),
    )
    .action(async (name: string | undefined, { format }: { format: string }, command: Command) => {
      const settings = settingsOf(command);
      const layout = new Layout(settings.dir);
      const release = (await readManifest(layout)) && (await latestRelease(layout));
      const tables = dictionaryOf((await loadPipeline(settings)).pipeline).map((entry) => ({
        ...entry,
        rows: release?.tables[entry.name]?.rows ?? null,
      }));
      if (name === undefined) {
        if (format === "json") return print(JSON.stringify(tables.map(asJson), null, 2));
        const list = formatTable(
          tables.map((table) => ({ table: table.name, rows: table.rows, "one row per": table.grain })),
        );
        return print(
          list,
          "",
          release
            ? `Release ${release.release}. \`f1lake tables NAME\` describes a table.`
            : "The lake is empty: `f1lake run` fills it.",
        );
      }
      const declared = findTable(tables, name);
      // Bronze also has the fields that a source added by itself.
      const stored =
        release && declared.name.startsWith("bronze.")
          ? await reading(settings, (reader) => reader.snapshot.state(declared.name))
          : undefined;
      const table = { ...declared, columns: { ...declared.columns, ...stored?.columns } };
      print(format === "json" ? JSON.stringify(asJson(table), null, 2) : describe(table));
    });
}

function asJson(table: Listed): object {
  const columns = Object.entries(table.columns).map(([name, { type, role, description }]) => ({
    name,
    type,
    role,
    description,
  }));
  return { ...table, columns };
}

function describe({ name, description, grain, key, inputs, rows, columns, caveats, checks }: Listed): string {
  const hasRoles = Object.values(columns).some(({ role }) => role);
  const listed = Object.entries(columns).map(([column, { type, role, description }]) => ({
    column,
    type,
    ...(hasRoles && { role: role ?? "" }),
    description,
  }));
  const section = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? ["", title, ...items.map((item) => `  - ${item}`)] : [];
  return [
    rows === null ? name : `${name} (${counted(rows, "row")})`,
    description,
    "",
    `One row per ${grain}.${key.length > 0 ? ` Key: ${key.join(", ")}.` : ""}`,
    ...(inputs.length > 0 ? [`Made from ${inputs.join(", ")}.`] : []),
    "",
    formatTable(listed),
    ...section("Caveats", caveats),
    ...section("Checks", checks),
  ].join("\n");
}
