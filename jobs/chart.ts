import { writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../common/errors.js";
import { printable } from "../common/wording.js";
import { explainQueryError } from "../lake/read/query-errors.js";
import { explainFault } from "../pipelines/run/explain-fault.js";
import { readRows } from "../report/charts/query-rows.js";
import { CHART_KINDS, type ChartFields } from "../report/define-chart.js";
import { examples, print, reading, repeated, settingsOf, warn } from "./flags/command.js";
import { readQuery } from "./flags/query-text.js";
import { writeOutputFile } from "./output/output-file.js";
import { warnIfStale } from "./output/query.js";
import { loadPipeline } from "./steps/load-pipeline.js";
import { PICTURE_FORMATS, pictureOf } from "./steps/picture.js";

interface Options extends ChartFields {
  readonly label?: readonly [column: string, text: string][];
  readonly output: string;
}

export function register(program: Command): void {
  program
    .command("chart")
    .summary("draw a query as an SVG or PNG picture")
    .description(
      "Draw a query's rows as a picture to publish. The kind and columns that you leave out are chosen to suit the rows.",
    )
    .argument("<query>", "DuckDB SQL, a .sql file, or - for stdin")
    .addOption(new Option("--kind <kind>", "how to draw the rows").choices(CHART_KINDS))
    .option("--x <column>", "along the bottom")
    .option("--y <column>", "up the side; bars lie flat when it holds text")
    .option("--colour <column>", "splits the rows into series, or shades a heatmap")
    .option("--title <text>", "by default, made from the columns' names")
    .option("--description <text>", "a line under the title")
    .option("--label <column=text>", "what readers see in place of a column's name; repeatable", repeated(parseLabel))
    .option("--log-scale", "a logarithmic y, or colour for a heatmap")
    .requiredOption("-o, --output <file>", "the picture: .svg or .png")
    .addHelpText(
      "after",
      examples(
        'f1lake chart "select driver_name, points from season_drivers where season = 2025 order by points desc" -o points.png',
        'f1lake chart "from race_laps where session_key = 9839" --kind line --x lap_number --y running_position --colour driver_code -o race.svg',
      ),
    )
    // A query may open with a `-- comment`, which would otherwise be taken for a flag.
    .allowUnknownOption(process.argv.some((arg) => /^--\s/.test(arg)))
    .action(async (query: string, { output, label = [], ...fields }: Options, command: Command) => {
      const format = PICTURE_FORMATS.find((each) => extname(output).toLowerCase() === `.${each}`);
      if (!format) throw new UsageError("A chart is an .svg or a .png file. Change the ending of --output.");
      const settings = settingsOf(command);
      const sql = (await readQuery(query)) ?? "";
      await reading(settings, async (reader) => {
        const rows = await readRows(reader, sql).catch((error: unknown) => {
          throw explainQueryError(explainFault(error));
        });
        const stray = label.find(([column]) => !rows.names.includes(column));
        if (stray)
          throw new UsageError(
            printable(`--label names ${stray[0]}, but the query has only ${rows.names.join(", ")}.`),
          );
        warnIfStale(reader.release, rows.tables);
        const { pipeline } = await loadPipeline(settings);
        const labels = Object.fromEntries(label);
        const picture = await pictureOf(reader, pipeline, rows, { ...fields, labels }, format, warn);
        await writeOutputFile(output, reader.snapshot.layout.location, (path) => writeFile(path, picture));
      });
      print(`Wrote ${printable(output)}`);
    });
}

function parseLabel(text: string): [column: string, text: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError('Write it as column=text, such as "gap_s=Gap to the leader".');
  return [text.slice(0, at), text.slice(at + 1)];
}
