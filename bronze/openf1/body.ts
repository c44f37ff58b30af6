import { closeSync, openSync, writeSync } from "node:fs";
import { size } from "../../common/wording.js";
import type { Field } from "../../schemas/openf1/contract-fields.js";
import { TransientError } from "../http/retry.js";
import { type Fit, FitWatch } from "./conforming-rows.js";
import { ReplyRefused } from "./faults.js";

/** Twice the car data of a whole field's race, which is the most that one query can mean. */
const LARGEST_REPLY_BYTES = 256_000_000;

export interface Answer {
  readonly answer: "rows" | "no rows";
  readonly fit?: Fit;
}

/** Streams a JSON array to a file. DuckDB does the parsing later. */
export async function saveArray(body: AsyncIterable<Buffer>, path: string, fields: readonly Field[]): Promise<Answer> {
  const watch = new FitWatch(fields);
  let bytes = 0;
  let head = "";
  let tail = "";
  // Written in place, since Node's thread pool is busy converting earlier replies.
  const file = openSync(path, "w");
  try {
    for await (const chunk of body) {
      bytes += chunk.length;
      if (bytes > LARGEST_REPLY_BYTES) {
        throw new ReplyRefused(
          `OpenF1's reply passed the limit of ${size(LARGEST_REPLY_BYTES)}. Check F1LAKE_OPENF1_URL, or try later.`,
        );
      }
      if (head.length < 2) head += chunk.toString("latin1", 0, 1024).replace(/\s/g, "");
      if (head !== "" && !/^\[([{\]]|$)/.test(head)) throw new TransientError("the reply is not a JSON array of rows");
      tail = (tail + chunk.toString("latin1", Math.max(0, chunk.length - 1024))).replace(/\s/g, "").slice(-2);
      watch.read(chunk);
      for (let written = 0; written < chunk.length; ) written += writeSync(file, chunk, written);
    }
  } finally {
    closeSync(file);
  }
  if (head === "[]") return { answer: "no rows" };
  if (tail !== "}]") throw new TransientError("the reply was cut off");
  return { answer: "rows", fit: watch.fit };
}
