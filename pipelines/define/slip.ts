/** A mistake in a user's table, which sets that table aside. */
export class Slip extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** `source` is the table's file, or its name. */
export function describeSlip(source: string, { message, line }: Slip): string {
  return `${source}${line ? `, line ${line}` : ""}: ${message}`;
}

/** The line that the text after `before` starts on. */
export function lineAfter(before: string): number {
  return before.split("\n").length;
}
