import { codeOf, LakeError, messageOf } from "../../common/errors.js";

/** An error that already says which file it is about. */
class FileError extends LakeError {}

/** Runs `work`, and puts the file's name before whatever is wrong with the file. */
export async function aboutFile<T>(label: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const problem = error instanceof FileError ? undefined : problemWithFile(error);
    throw problem ? new FileError(`Cannot import ${label}: ${problem}`) : error;
  }
}

function problemWithFile(error: unknown): string | undefined {
  const message = messageOf(error);
  if (error instanceof LakeError) return error.constructor === LakeError ? message : undefined;
  if (codeOf(error) === "EACCES") return "there is no permission to read it. Change its owner or mode.";
  const isUnreadable =
    (error instanceof Error && error.name === "SQLite3Error") ||
    /^(Invalid Input|Invalid|Conversion) Error|TProtocolException/.test(message);
  const [firstLine] = message.replace(/ (in |of )?file ["'][^"']*["'],?/i, "").split("\n");
  return isUnreadable ? `it is damaged or cut short (${firstLine?.trim()}). Export or download it again.` : undefined;
}
