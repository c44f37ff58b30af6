import { codeOf, LakeError, TryLaterError } from "../../common/errors.js";

// A store's own words may quote the key id or the signed request, so only the name of its error is ever repeated.

/** The code marks it as the machine's trouble, which says nothing about any file. */
export class BucketError extends LakeError {
  readonly code = "EBUCKET";
}

export class BucketUnavailableError extends TryLaterError {
  readonly code = "EBUCKET";
}

/** The store cannot hold a lake. `fault` says what it did. */
export class ConditionsError extends BucketError {
  constructor(location: string, fault: string) {
    super(
      `The store of ${location} does not honour conditional writes (If-None-Match and If-Match): it ${fault}. ` +
        "Updates would be lost, so this writer stopped. The last release is whole. Upgrade the store, or use another. " +
        "DigitalOcean Spaces, Backblaze B2 and Google Cloud Storage cannot hold a lake.",
    );
  }
}

const TRANSIENT = /^(SlowDown|Throttling\w*|RequestTimeout|ConditionalRequestConflict|OperationAborted|BadDigest)$/;
const BAD_LOGIN = /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken|TokenRefreshRequired)$/;
const NO_LOGIN = /^(Credentials|Token)ProviderError$/;
const OWN_DISK = /^(ENOSPC|EDQUOT|EACCES|EROFS|EIO|EMFILE|ENOENT)$/;

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

export function nameOf(error: unknown): string {
  const name = codeOf(error) ?? (error instanceof Error ? error.name : "");
  return /^[A-Za-z_]{3,40}$/.test(name) && !/^(Unknown|Error)/.test(name) ? name : "";
}

export function isAbsent(error: unknown): boolean {
  return statusOf(error) === 404 && /^(NoSuchKey|NotFound)$/.test(nameOf(error));
}

/** Whether another attempt may fare better. */
export function isTransient(error: unknown): boolean {
  const [status = 0, name] = [statusOf(error), nameOf(error)];
  if (error instanceof LakeError || OWN_DISK.test(name) || NO_LOGIN.test(name) || /CERT|SSL/.test(name)) return false;
  return status < 300 || (status >= 500 && status !== 501) || status === 408 || status === 429 || TRANSIENT.test(name);
}

/** `action` is the permission that the request needs, and `address` what it was about. */
export function explain(error: unknown, action: string, bucket: string, address: string): unknown {
  const [status, name] = [statusOf(error), nameOf(error)];
  if (error instanceof LakeError || OWN_DISK.test(name)) return error;
  const cause = [status && status >= 300 && `HTTP ${status}`, name].filter(Boolean).join(" ") || "no whole answer";
  if (isTransient(error)) {
    return new BucketUnavailableError(
      `The store did not answer for ${address} (${cause}). The last release is whole. Check the network and AWS_ENDPOINT_URL, or try later.`,
    );
  }
  if ((status === 501 || name === "NotImplemented") && action === "s3:PutObject") {
    return new ConditionsError(`s3://${bucket}`, `answered ${cause}`);
  }
  return new BucketError(refusal(name, status, cause, action, bucket, address));
}

function refusal(
  name: string,
  status: number | undefined,
  cause: string,
  action: string,
  bucket: string,
  address: string,
): string {
  if (name === "NoSuchBucket") {
    return `There is no bucket "${bucket}". Create it, or check its name and AWS_ENDPOINT_URL.`;
  }
  if (NO_LOGIN.test(name)) {
    return `No credentials were found for s3://${bucket}. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE.`;
  }
  if (BAD_LOGIN.test(name)) return `The store refused the credentials for s3://${bucket} (${cause}). Renew them.`;
  if (name === "RequestTimeTooSkewed") return `The store refused this machine's clock (${cause}). Set it right.`;
  if (status === 401 || status === 403) {
    // Without the right to list, AWS denies a request for a missing object too.
    const needed = action === "s3:GetObject" ? "s3:GetObject and s3:ListBucket" : action;
    return `Access to ${address} was denied (${cause}). Check the credentials, and that they allow ${needed}.`;
  }
  return `The request for ${address} failed (${cause}). Check AWS_REGION and AWS_ENDPOINT_URL.`;
}
