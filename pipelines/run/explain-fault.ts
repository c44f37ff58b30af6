import { codeOf, LakeError, messageOf, TryLaterError } from "../../common/errors.js";
import { withAddresses } from "../../lake/store/addresses.js";

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [
    /ENOSPC|EDQUOT|EFBIG|No space left|quota exceeded|File too large/i,
    "The disk is full. The last release is whole: free some space (`f1lake vacuum` may help) and run again.",
  ],
  [/^Out of Memory Error/, "DuckDB ran out of memory. Raise F1LAKE_MEMORY and run again."],
  [/EACCES|EPERM|EROFS|Permission denied/i, "A file could not be opened. Check its owner and permissions."],
  [
    /\bEIO\b|ESTALE|ENOTCONN|Input\/output error|Stale file handle/,
    "The disk did not answer. Check that it is mounted and healthy, and run again.",
  ],
  [/EMFILE|ENFILE|Too many open files/, "Too many files are open. Raise the limit (`ulimit -n`) and run again."],
  [/ENOTDIR|EEXIST|EISDIR/, "A path is a file where a folder is needed, or the reverse. Check --dir and --output."],
  [
    /No files found that match|magic bytes|too small to be a Parquet|TProtocolException|ZSTD Decompression/i,
    "A file of the lake is missing or damaged. Run `f1lake verify` for the cure.",
  ],
];

/** Gives the faults of the machine a cause and a remedy. Any other error is returned as it is. */
export function explainFault(error: unknown): Error {
  if (error instanceof LakeError) return Object.assign(error, { message: withAddresses(error.message) });
  if (error instanceof Error && (error.name === "AbortError" || codeOf(error) === "ERR_CANCELED")) {
    return new TryLaterError("Stopped on request. Run the command again to carry on where it left off.");
  }
  const message = messageOf(error);
  const remedy = REMEDIES.find(([pattern]) => pattern.test(message))?.[1];
  if (remedy) return new LakeError(`${remedy} (${message.split("\n")[0]})`);
  return error instanceof Error ? error : new Error(message);
}
