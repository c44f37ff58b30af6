import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";

export const MOST_ENTRIES = 1000;

/** What was typed at earlier prompts. It is a comfort, so a file that cannot be read or written is done without. */
export class History {
  private readonly path = join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "f1lake", "history");

  /** Newest first, as readline keeps it. */
  read(): string[] {
    let entries: string[] = [];
    try {
      entries = readFileSync(this.path, "utf8").split("\n").filter(Boolean);
      if (entries.length > 2 * MOST_ENTRIES) writeFileSync(this.path, `${entries.slice(-MOST_ENTRIES).join("\n")}\n`);
    } catch {}
    return entries.slice(-MOST_ENTRIES).reverse();
  }

  /** Appends, so that two prompts do not lose each other's lines. Only the user may read them. */
  add(entry: string): void {
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      appendFileSync(this.path, `${entry}\n`, { mode: 0o600 });
    } catch {}
  }
}

/** A query as one line to recall. A `--` comment would swallow what follows it, so those go. */
export function asOneLine(query: string): string {
  return query
    .replace(/('[^']*'|"[^"]*")|--.*/g, "$1")
    .replace(/\s*\n\s*/g, " ")
    .trim();
}
