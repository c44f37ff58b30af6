/** Quoted, where it needs to be, for a command that a person may paste. */
export function shellWord(text: string): string {
  if (process.platform === "win32") return /^[\w.:\\/-]+$/.test(text) ? text : `"${text}"`;
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
