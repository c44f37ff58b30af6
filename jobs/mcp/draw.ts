import { UsageError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { counted, grouped, size } from "../../common/wording.js";
import type { Caps } from "../../lake/duckdb/confined.js";
import type { Pipeline } from "../../pipelines/define/pipeline.js";
import type { ChartFields } from "../../report/define-chart.js";
import { reading } from "../flags/command.js";
import type { Answer } from "./run-query.js";

/** Drawing cannot be cancelled, so it gets no more than it draws in a second or two. */
export const CHART_CAPS: Caps = { rows: 5000, bytes: 1_000_000, cellCharacters: 200 };
/** In base64 it stays under the 1 MB that some clients take. */
const MOST_PNG_BYTES = 720_000;

/** A PNG of rows that a confined query gave, and what to say beside it. */
export async function draw(
  settings: Settings,
  pipeline: Pipeline,
  answer: Answer & { readonly sql: string },
  fields: ChartFields,
): Promise<{ png: Buffer; notes: string[] }> {
  if (answer.cutBy) {
    throw new UsageError(
      `A chart takes at most ${grouped(CHART_CAPS.rows)} rows and ${size(CHART_CAPS.bytes)}. Filter or aggregate, and select only the columns to draw.`,
    );
  }
  const notes = [`Drew ${counted(answer.rows.length, "row")}.`];
  const { pictureOf } = await import("../steps/picture.js");
  const png = await reading(settings, (reader) =>
    pictureOf(reader, pipeline, answer, fields, "png", (warning) => notes.push(warning)),
  );
  if (png.length <= MOST_PNG_BYTES) return { png, notes };
  throw new UsageError(`The picture takes ${size(png.length)}, which is too much for a reply. Draw fewer rows.`);
}
