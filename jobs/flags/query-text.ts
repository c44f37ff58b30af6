import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { messageOf, UsageError } from "../../common/errors.js";

/** From the argument, a file or stdin. Undefined when there is none and stdin is a terminal. */
export async function readQuery(query?: string, file?: string): Promise<string | undefined> {
  if (query !== undefined && file !== undefined) throw new UsageError("Give a query or --file, not both.");
  const path = file ?? (query && /^\S+\.sql$/i.test(query) ? query : undefined);
  const fromStdin = (path ?? query ?? "-") === "-";
  if (fromStdin && query === undefined && file === undefined && process.stdin.isTTY) return undefined;
  const unreadable = (error: unknown): never => {
    throw new UsageError(`Cannot read the query in ${path} (${messageOf(error)}). Check the path.`);
  };
  const sql = fromStdin
    ? decode(await buffer(process.stdin))
    : path
      ? decode(await readFile(path).catch(unreadable))
      : query;
  return sql;
}

/** Windows editors save SQL as UTF-16 or in the old code page. */
function decode(bytes: Buffer): string {
  const marked = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
