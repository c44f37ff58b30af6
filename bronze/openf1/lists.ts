import { readFileSync } from "node:fs";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { Reply } from "./inbox.js";

/** Many times what a list is sized for. A larger reply is not parsed here. */
const LARGEST_LIST_BYTES = 64_000_000;

const rowWith = (key: string): string => `\\{[^{]*?"session_key"\\s*:\\s*${key}\\b[^{]*`;
const ROWS_OF_ONE_SESSION = new RegExp(`${rowWith("(\\d+)")}(?:${rowWith("\\1")}){0,500}`, "y");

/** The session keys of a reply's rows, whatever they are. Undefined when it cannot be read. */
export async function keysIn({ answer, path, bytes, fit = "odd" }: Reply): Promise<Set<unknown> | undefined> {
  if (answer === "no rows") return new Set();
  if (bytes > LARGEST_LIST_BYTES) return undefined;
  const content = readFileSync(path);
  const scanned = fit === "odd" ? undefined : scanKeys(content.toString("latin1"));
  try {
    return (
      scanned ?? new Set(JSON.parse(String(content)).map((row: { session_key?: unknown } | null) => row?.session_key))
    );
  } catch {
    return undefined;
  }
}

/** For rows that fit the contract, at a fraction of the cost of parsing them. It gives up at a brace with no key after it. */
function scanKeys(text: string): Set<number> | undefined {
  const keys = new Set<number>();
  ROWS_OF_ONE_SESSION.lastIndex = text.indexOf("{");
  while (ROWS_OF_ONE_SESSION.lastIndex < text.length) {
    const key = ROWS_OF_ONE_SESSION.exec(text)?.[1];
    if (key === undefined) return undefined;
    keys.add(Number(key));
  }
  return keys;
}

/**
 * What this run has seen of whether the server honours a repeated `session_key`. One that read only the first or the
 * last would make the other sessions look empty.
 */
export class ListEvidence {
  /** A session that a list's reply left out had rows when it was asked for again. */
  areIgnored = false;
  private readonly honoured = new Set<EndpointName>();

  note(endpoint: EndpointName, listed: readonly number[], shown: ReadonlySet<unknown>): void {
    const present = listed.filter((key) => shown.has(key));
    if (present.length > 1 || listed.slice(1, -1).some((key) => shown.has(key))) this.honoured.add(endpoint);
  }

  /** Whether the sessions that a reply leaves out are really empty. An empty reply can only go by other replies. */
  vouchesFor(endpoint: EndpointName, { answer }: Reply): boolean {
    return !this.areIgnored && (answer === "no rows" ? this.honoured.size > 0 : this.honoured.has(endpoint));
  }
}
