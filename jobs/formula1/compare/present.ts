import { writeFile } from "node:fs/promises";
import { extname } from "node:path";
import { UsageError } from "../../../common/errors.js";
import { TextTable } from "../../../common/text-table.js";
import { printable } from "../../../common/wording.js";
import type { LakeReader } from "../../../lake/read/reader.js";
import {
  both,
  type Comparison,
  compareLaps,
  type TracePoint,
} from "../../../report/formula1/comparison/compare-laps.js";
import { type Captions, comparisonPage, comparisonPicture } from "../../../report/formula1/comparison/files.js";
import { lapTitle, type SummaryTable, summarise } from "../../../report/formula1/comparison/summary.js";
import { TRACE_COLUMNS } from "../../../report/formula1/traces.js";
import { toPng } from "../../../report/picture/png.js";
import { print, warn } from "../../flags/command.js";
import { writeOutputFile } from "../../output/output-file.js";
import { answer, type OutputOptions } from "../../output/query.js";
import type { ChosenLaps } from "./laps.js";

const DRAWN = new Map<string, (comparison: Comparison, captions: Captions) => string | Promise<Buffer>>([
  [".html", comparisonPage],
  [".svg", comparisonPicture],
  [".png", (comparison, captions) => toPng(comparisonPicture(comparison, captions), warn)],
]);
const POINTS = [".csv", ".json", ".parquet"];
const CHANNELS = ["elapsed_s", "speed_kph", "throttle_pct", "is_braking", "gear", "is_drs_open"];
const CREDIT = "Timing from OpenF1 (CC BY-NC-SA 4.0), drawn by f1lake. Unofficial, and not associated with Formula 1.";
const SAMPLE_CREDIT = "From f1lake's fictional sample: the drivers, the circuit and the laps are made up.";

const extensionOf = (output = ""): string => extname(output).toLowerCase();

export function checkOutput({ output = "-", format }: OutputOptions): void {
  const extension = extensionOf(output);
  if (DRAWN.has(extension) && format) throw new UsageError(`A ${extension} file takes no --format. Leave one out.`);
  const isPoints = format ? format !== "table" : POINTS.includes(extension);
  if (output !== "-" && !isPoints && !DRAWN.has(extension)) {
    throw new UsageError(
      "--output takes a page (.html), a picture (.svg, .png) or the points (.csv, .json, .parquet). Change its ending.",
    );
  }
}

export async function present(reader: LakeReader, chosen: ChosenLaps, options: OutputOptions): Promise<void> {
  const { output = "-", format = "table" } = options;
  const draw = DRAWN.get(extensionOf(output));
  const comparison = await readComparison(reader, chosen);
  if (!draw && (output !== "-" || format !== "table")) {
    // The rows do not say which laps were chosen, or what is to be said of them.
    const remarks = [titleOf(chosen), ...chosen.laps.map(lapTitle), ...summarise(comparison).remarks];
    process.stderr.write(`${remarks.map(printable).join("\n")}\n`);
    return answer(reader, pointsQuery(chosen), options);
  }
  if (draw) {
    const file = await draw(comparison, {
      title: titleOf(chosen),
      credit: reader.manifest.sample ? SAMPLE_CREDIT : CREDIT,
    });
    await writeOutputFile(output, reader.snapshot.layout.location, (path) => writeFile(path, file));
  }
  print(...asText(titleOf(chosen), comparison), ...(draw ? ["", `Wrote ${printable(output)}`] : []));
}

function titleOf({ session }: ChosenLaps): string {
  return `${session.year} ${session.meeting_name}, ${session.session_name}`;
}

function lapQueries({ session, laps }: ChosenLaps): readonly [string, string] {
  return both(
    laps,
    ({ driver_number, lap_number }) => `from gold.lap_traces
      where session_key = ${session.session_key} and driver_number = ${driver_number} and lap_number = ${lap_number}`,
  );
}

async function readComparison(reader: LakeReader, chosen: ChosenLaps): Promise<Comparison> {
  const read = (lap: string): Promise<TracePoint[]> =>
    reader.rows(`select ${TRACE_COLUMNS} ${lap} order by point_number`);
  const [first, second] = lapQueries(chosen);
  return compareLaps(chosen.laps, [await read(first), await read(second)]);
}

function pointsQuery(chosen: ChosenLaps): string {
  const [first, second] = lapQueries(chosen);
  return `select a.distance_m, round(b.elapsed_s - a.elapsed_s, 3) as delta_s, a.sector, a.mini_sector,
      ${CHANNELS.map((name) => `a.${name} as first_${name}, b.${name} as second_${name}`).join(", ")},
      coalesce(a.x, b.x) as x, coalesce(a.y, b.y) as y
    from (${first}) as a inner join (${second}) as b using (point_number)
    order by point_number`;
}

function asText(title: string, comparison: Comparison): string[] {
  const { verdict, tables, notes } = summarise(comparison);
  return [
    ...[title, ...comparison.laps.map((lap) => `  ${lapTitle(lap)}`), verdict].map(printable),
    ...tables.flatMap((table) => ["", table.title, aligned(table)]),
    "",
    ...notes.map(printable),
  ];
}

/** The cells are numbers already spelled out, so they go to the right. */
function aligned({ head, rows }: SummaryTable): string {
  const table = new TextTable(head, rows);
  const lines = rows.map((row) => table.line(row.map((cell, at) => cell.padStart(table.widths[at] ?? 0))));
  return (table.header() + lines.join("")).trimEnd();
}
