export const EXIT = { done: 0, failed: 1, usage: 2, tryLater: 75 } as const;

/** A failure the user can act on. The message names the cause and the remedy, and is shown without a stack trace. */
export class LakeError extends Error {
  readonly exitCode: number = EXIT.failed;
}

/** A wrong flag, argument, setting or declaration. */
export class UsageError extends LakeError {
  override readonly exitCode: number = EXIT.usage;
}

/** Nothing is wrong here: a source is down or locked, or another run is active. */
export class TryLaterError extends LakeError {
  override readonly exitCode: number = EXIT.tryLater;
}

/** A wait that comes round in the ordinary course of things, and that nobody needs to be alerted to. */
export class RoutinePause extends TryLaterError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** Particular rows cannot be stored, built or passed by a check. Other groups of rows may still be fine. */
export class BadDataError extends LakeError {}
