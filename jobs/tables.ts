import { type Command, Option } from "commander";
import { UsageError } from "../common/errors.js";
import { printable } from "../common/wording.js";
import { describeStale, latestRelease } from "../lake/read/releases.js";
import { Layout } from "../lake/store/layout.js";
import { readManifest } from "../lake/store/manifest.js";
import { dictionaryOf } from "../pipelines/define/dictionary.js";
import { findNearestTable, findTable, tablesNamed } from "../pipelines/define/find-table.js";
import { searchTables } from "../pipelines/define/search-tables.js";
import { queryBehind } from "../pipelines/trace/query-behind.js";
import { examples, print, reading, settingsOf } from "./flags/command.js";
import { warnIfStale } from "./output/query.js";
import { describeTable, type Listed, listAll, listGuide, listHits } from "./output/table-lists.js";
import { loadPipeline } from "./steps/load-pipeline.js";

interface Options {
  readonly format: string;
  readonly all?: boolean;
  readonly sql?: boolean;
}

export function register(program: Command): void {
  program
    .command("tables")
    .summary("find a table, or describe one")
    .description(
      "Show the tables that answer most questions, search them all, or describe one: grain, key, inputs, columns and checks.",
    )
    .argument(
      "[words...]",
      "a table, with or without its layer, or words to look for in names, columns and descriptions",
    )
    .option("--all", "list every table, or every match")
    .option("--sql", "print the query behind the table, which `f1lake sql` can run")
    .addOption(new Option("--format <format>", "how to print").choices(["table", "json"]).default("table"))
    .addHelpText(
      "after",
      examples(
        "f1lake tables",
        "f1lake tables standings",
        "f1lake tables gold.race_pace",
        "f1lake tables race_pace --sql > race_pace.sql",
        "f1lake tables enriched_laps --format json",
      ),
    )
    .action(async (words: string[], { format, all = false, sql = false }: Options, command: Command) => {
      const settings = settingsOf(command);
      const layout = new Layout(settings.dir);
      const release = (await readManifest(layout)) && (await latestRelease(layout));
      const { pipeline } = await loadPipeline(settings);
      const { guide = [] } = pipeline;
      const name = words.join(" ");
      const tables = dictionaryOf(pipeline).map((entry) => ({
        ...entry,
        rows: release?.tables[entry.name]?.rows ?? null,
        stale: release?.stale?.[entry.name]?.reason ?? null,
      }));
      if (sql) {
        if (name === "") throw new UsageError("Name the table whose query to show: f1lake tables race_pace --sql.");
        const table = findNearestTable(tables, name);
        const text = queryBehind(pipeline, table.name, pipeline.variables?.(settings) ?? {}, release);
        warnIfStale(release, [table.name]);
        return print(format === "json" ? JSON.stringify({ ...asJson(table), sql: text }, null, 2) : text);
      }
      if (name === "") {
        if (format === "json") return print(JSON.stringify(tables.map(asJson), null, 2));
        const isWhole = all || guide.length === 0;
        return print(
          isWhole ? listAll(tables) : listGuide(tables, guide),
          "",
          ...describeStale(release).map(printable),
          release ? `Release ${release.release}.` : "The lake is empty: `f1lake run` fills it.",
          `\`f1lake tables NAME\` describes a table, and \`f1lake tables WORD\` searches${isWhole ? " them" : ` all ${tables.length}; --all lists them`}.`,
        );
      }
      const hits =
        format === "table" && tablesNamed(tables, name).length !== 1 ? searchTables(tables, guide, name) : [];
      if (hits.length > 0) return print(listHits(hits, all));
      const declared = findTable(tables, name);
      // Bronze also has the fields that a source added by itself.
      const stored =
        release && declared.name.startsWith("bronze.")
          ? await reading(settings, (reader) => reader.snapshot.state(declared.name))
          : undefined;
      const table = { ...declared, columns: { ...declared.columns, ...stored?.columns } };
      if (format === "json") return print(JSON.stringify(asJson(table), null, 2));
      print(...describeStale(release, [table.name]).map((line) => `${printable(line)}\n`), describeTable(table));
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
