/** A mistake in a user's table, found before it is built. */
export class SqlError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** `source` is the table's file, or its name. */
export function describeSqlError(source: string, { message, line }: SqlError): string {
  return `${source}${line ? `, line ${line}` : ""}: ${message}`;
}
