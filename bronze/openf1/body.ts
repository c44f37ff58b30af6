import { createWriteStream } from "node:fs";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../../common/errors.js";
import { size } from "../../common/wording.js";
import { PassingFault, ReplyRefused } from "./faults.js";

/** Twice the car data of a whole field's race, which is the most that one query can mean. */
const LARGEST_REPLY_BYTES = 256_000_000;
const LARGEST_MESSAGE_BYTES = 64_000;
/** A body that trickles never falls silent, so it also has this many timeouts in all. */
const TIMEOUTS_PER_BODY = 10;

async function* watched(body: Readable, timeoutMs: number): AsyncGenerator<Buffer> {
  const stop = (why: string) => (): void => void body.destroy(new PassingFault(why));
  const silence = setTimeout(stop("the reply stalled"), timeoutMs);
  const deadline = setTimeout(stop("the reply never ended"), timeoutMs * TIMEOUTS_PER_BODY);
  try {
    for await (const chunk of body) {
      yield chunk;
      silence.refresh();
    }
  } catch (error) {
    throw error instanceof PassingFault ? error : new PassingFault(`the reply was cut off (${messageOf(error)})`);
  } finally {
    clearTimeout(silence);
    clearTimeout(deadline);
  }
}

/** The start of a body that is not data. */
export async function readMessage(body: Readable, timeoutMs: number): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of watched(body, timeoutMs)) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes > LARGEST_MESSAGE_BYTES) break;
  }
  return Buffer.concat(chunks).toString();
}

/** Streams a JSON array to a file, and returns whether it has any rows. DuckDB does the parsing later. */
export async function saveArray(body: Readable, path: string, timeoutMs: number): Promise<boolean> {
  let bytes = 0;
  let head = "";
  let tail = "";
  async function* checked(): AsyncGenerator<Buffer> {
    for await (const chunk of watched(body, timeoutMs)) {
      bytes += chunk.length;
      if (bytes > LARGEST_REPLY_BYTES) {
        throw new ReplyRefused(
          `OpenF1's reply passed the limit of ${size(LARGEST_REPLY_BYTES)}. Check F1LAKE_OPENF1_URL, or try later.`,
        );
      }
      if (head.length < 2) head += chunk.toString("latin1", 0, 1024).replace(/\s/g, "");
      if (head !== "" && !/^\[([{\]]|$)/.test(head)) throw new PassingFault("the reply is not a JSON array of rows");
      tail = (tail + chunk.toString("latin1", Math.max(0, chunk.length - 1024))).replace(/\s/g, "").slice(-2);
      yield chunk;
    }
  }
  await pipeline(checked, createWriteStream(path));
  if (head === "[]") return false;
  if (tail !== "}]") throw new PassingFault("the reply was cut off");
  return true;
}
