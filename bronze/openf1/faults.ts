import { LakeError, TryLaterError } from "../../common/errors.js";

/** One request failed for good. Others may still work. */
export class RequestFailed extends TryLaterError {}

/** One reply cannot be used, and waiting will not change that. */
export class ReplyRefused extends LakeError {}

export function isAboutOneRequest(error: unknown): error is RequestFailed | ReplyRefused {
  return error instanceof RequestFailed || error instanceof ReplyRefused;
}
