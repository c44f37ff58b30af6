import { explainQueryError } from "../../lake/read/query-errors.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { explainFault } from "../../pipelines/run/explain-fault.js";
import { answer, type OutputOptions, prepareAndWarn } from "./query.js";
import { asLines, fitTable, readExcerpt, USUAL_ROWS } from "./screen.js";

export interface ShowOptions extends OutputOptions {
  readonly mostRows?: number;
  readonly byLine?: boolean;
}

/** As `answer`, except that a table for a person's terminal is cut to fit it. A pipe or a file gets everything. */
export async function show(reader: LakeReader, sql: string, options: ShowOptions): Promise<void> {
  const { format = "table", output, mostRows = USUAL_ROWS, byLine, interrupted } = options;
  const { isTTY, columns } = process.stdout;
  if (!(isTTY || byLine) || output !== undefined || format !== "table") return answer(reader, sql, options);
  const excerpt = await readExcerpt(await prepareAndWarn(reader, sql), mostRows, interrupted).catch(
    (error: unknown) => {
      throw explainQueryError(explainFault(error));
    },
  );
  process.stdout.write(byLine ? asLines(excerpt) : fitTable(excerpt, columns || Infinity));
}
