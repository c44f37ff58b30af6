import { codeOf, LakeError, messageOf } from "../../common/errors.js";
import { withAddresses } from "./addresses.js";

/** A file of the lake is gone, or is not what was written. */
export class DamageError extends LakeError {
  constructor(
    readonly path: string,
    readonly problem = "is damaged",
  ) {
    super(`${withAddresses(path)} ${problem}. Run \`f1lake verify\` for the cure.`);
  }
}

export function missingFile(path: string): DamageError {
  return new DamageError(path, "is missing");
}

/** Resolves to the damage that `reading` met. Any other failure says nothing about the file, and is thrown. */
export async function orDamage<T>(reading: Promise<T>): Promise<T | DamageError> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof DamageError) return error;
    throw error;
  }
}

export async function unlessDamaged<T>(reading: Promise<T>): Promise<T | undefined> {
  const result = await orDamage(reading);
  return result instanceof DamageError ? undefined : result;
}

const SYSTEM_ERROR =
  /^(Out of Memory|INTERRUPT|FATAL) Error|Permission denied|Operation not permitted|Input\/output error|Too many open files|Stale file handle|No space left|Cannot allocate memory|bad_alloc/i;

/** Permissions, memory, a failing mount: the same file may read well a moment later. */
export function isSystemError(error: unknown): boolean {
  return /^E[A-Z]+$/.test(codeOf(error) ?? "") || SYSTEM_ERROR.test(messageOf(error));
}

/** For a parser's failure on `path`, which is the file's fault unless it is the machine's. */
export function rethrowAsDamage(path: string, problem: string): (error: unknown) => never {
  return (error) => {
    throw isSystemError(error) ? error : new DamageError(path, `${problem} (${messageOf(error).split("\n")[0]})`);
  };
}
