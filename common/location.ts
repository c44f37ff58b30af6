import { resolve } from "node:path";
import { UsageError } from "./errors.js";

const BUCKET = /^s3:\/\/([a-z0-9][\w.-]{1,254})((?:\/[^/?#\\\p{Cc}]+)*)\/*$/iu;

export function isBucket(location: string): boolean {
  return location.startsWith("s3://");
}

/** Where a lake is: an absolute folder, or `s3://bucket/prefix`. An error never repeats it, as it may hold a login. */
export function toLocation(given: string): string {
  if (!/^([a-z][a-z0-9+.-]+:\/\/|s3a?:)/i.test(given)) return resolve(given);
  const [, bucket, prefix = ""] = BUCKET.exec(given) ?? [];
  if (bucket && !/\/\.\.?(\/|$)/.test(prefix)) return `s3://${bucket}${prefix}`;
  throw new UsageError(
    "A lake is a folder, or s3://bucket/prefix with no login, query or dots for a folder. For R2 or MinIO, also set AWS_ENDPOINT_URL.",
  );
}
