import { createWriteStream } from "node:fs";
import { extname } from "node:path";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { DuckDBPreparedStatement } from "@duckdb/node-api";
import { UsageError } from "../../common/errors.js";
import { withoutTextAndComments } from "../../common/sql-text.js";
import { explainQueryError } from "../../lake/read/query-errors.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { describeStale, type Release } from "../../lake/read/releases.js";
import { writeParquet } from "../../lake/store/staging.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import { warn } from "../flags/command.js";
import { render, TEXT_FORMATS, type TextFormat } from "./formats.js";
import { writeOutputFile } from "./output-file.js";

export interface OutputOptions {
  readonly format?: TextFormat;
  readonly output?: string;
  readonly raw?: boolean;
  readonly interrupted?: AbortSignal;
}

export function warnIfStale(release: Release | undefined, tables: readonly string[]): void {
  for (const warning of describeStale(release, tables)) warn(warning);
}

export function prepareAndWarn(reader: LakeReader, sql: string): Promise<DuckDBPreparedStatement> {
  return reader.prepare(sql, (tables) => warnIfStale(reader.release, tables));
}

/** Runs a user's query and sends its rows to stdout or to a file. */
export async function answer(
  reader: LakeReader,
  sql: string,
  { format, output: given, raw, interrupted }: OutputOptions,
): Promise<void> {
  const output = given === "-" ? undefined : given;
  const extension = extname(output ?? "")
    .slice(1)
    .toLowerCase();
  if (extension && !format && ![...TEXT_FORMATS, "parquet", "txt"].includes(extension)) {
    throw new UsageError(
      `f1lake does not write .${extension} files. End --output in .csv, .json or .parquet, or give --format.`,
    );
  }
  const statement = await prepareAndWarn(reader, sql);
  const send = async (to: Writable): Promise<void> => {
    const chosen = format ?? TEXT_FORMATS.find((each) => each === extension) ?? "table";
    await pipeline(await render(statement, chosen, raw, interrupted), to, { end: to !== process.stdout });
  };
  if (extension === "parquet" && format)
    throw new UsageError("A .parquet file takes no --format. Leave one of them out.");
  try {
    if (!output) return await send(process.stdout);
    await writeOutputFile(output, reader.snapshot.layout.location, (path) =>
      extension === "parquet"
        ? writeParquet(reader.db, `from (\n${lastStatement(sql)}\n)`, path)
        : send(createWriteStream(path)),
    );
  } catch (error) {
    throw explainQueryError(explainFault(error));
  }
}

function lastStatement(sql: string): string {
  const code = withoutTextAndComments(sql).replace(/[;\s]+$/, "");
  return sql.slice(code.lastIndexOf(";") + 1, code.length);
}
