import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { LakeError, TryLaterError } from "../../common/errors.js";
import { size } from "../../common/wording.js";
import { type Request, type Response, readText, send } from "../http/request.js";
import { type HttpContext, retryAfterOf, retrying, TransientError } from "../http/retry.js";

/** In the order of preference. Older releases have only the zip, which F1DB means to drop. */
const ARCHIVES = ["f1db-csv.tgz", "f1db-csv.zip"];
const CHECKSUMS = "checksums_sha256.txt";
const MAX_CHECKSUMS_BYTES = 100_000;
/** An archive is about 5 MB. */
const MAX_ARCHIVE_BYTES = 100e6;
const TIMEOUTS_FOR_A_REPLY = 20;
const LONGEST_WAIT_MS = 60_000;

export interface Archive {
  readonly name: string;
  readonly url: string;
  readonly sha256: string;
}

/** A repository's releases, at the addresses that GitHub serves with no token and no quota. */
export class F1dbClient {
  constructor(
    private readonly context: HttpContext,
    private readonly repositoryUrl: string,
  ) {}

  /** One request: the redirect names the version. */
  latestVersion(retries: number): Promise<string> {
    const request = { url: `${this.repositoryUrl}/releases/latest`, stopsAtRedirect: true };
    return this.get(request, retries, async ({ status, header }) => {
      const version = /\/releases\/tag\/(\w[\w.+-]{0,63})$/.exec(header("location") ?? "")?.[1];
      if (version === undefined) throw unreachable(`it answered ${status} and named no release`);
      return version;
    });
  }

  /** The SHA-256 digests that a release lists, by the name of the archive. A release need list none. */
  checksums(version: string): Promise<Map<string, string>> {
    return this.get({ url: this.assetUrl(version, CHECKSUMS) }, 3, async (reply) => {
      const lines = isFound(reply) ? (await readText(reply, MAX_CHECKSUMS_BYTES)).split("\n") : [];
      return new Map(
        lines.flatMap((line) => {
          const name = line.split(/[\s*/()]/).find((word) => ARCHIVES.includes(word));
          const digest = /\b[0-9a-f]{64}\b/i.exec(line)?.[0];
          return name && digest ? [[name, digest.toLowerCase()]] : [];
        }),
      );
    });
  }

  async download(version: string, path: string): Promise<Archive> {
    for (const name of ARCHIVES) {
      const url = this.assetUrl(version, name);
      const sha256 = await this.get({ url }, 3, async (reply) => isFound(reply) && save(reply, path));
      if (sha256) return { name, url, sha256 };
    }
    // A release is tagged some minutes before its files are there.
    throw unreachable(`its release ${version} has no ${ARCHIVES.join(" or ")}`);
  }

  private assetUrl(version: string, name: string): string {
    return `${this.repositoryUrl}/releases/download/${version}/${name}`;
  }

  private get<T>(request: Request, retries: number, use: (reply: Response) => Promise<T>): Promise<T> {
    const attempt = (): Promise<T> =>
      send(this.context, { ...request, timeoutsInAll: TIMEOUTS_FOR_A_REPLY }, (reply) => {
        if (reply.status < 400 || reply.status === 404) return use(reply);
        throw new TransientError(`it answered ${reply.status}`, retryAfterOf(reply.header("retry-after")));
      });
    return retrying(this.context, { retries, longestWaitMs: LONGEST_WAIT_MS }, attempt).catch((error: unknown) => {
      throw error instanceof TransientError ? unreachable(error.message) : error;
    });
  }
}

function unreachable(why: string): TryLaterError {
  return new TryLaterError(`Cannot get F1DB: ${why}. Try again later, or check F1LAKE_F1DB_URL.`);
}

function isFound({ status, header }: Response): boolean {
  if (status === 404) return false;
  if (header("content-type")?.includes("html")) throw new TransientError("it answered with a web page");
  return true;
}

/** Returns the digest of what it saved. */
async function save({ body, header }: Response, path: string): Promise<string> {
  const tooLarge = new LakeError(`F1DB's archive is larger than ${size(MAX_ARCHIVE_BYTES)}. Check F1LAKE_F1DB_URL.`);
  if (Number(header("content-length")) > MAX_ARCHIVE_BYTES) throw tooLarge;
  const hash = createHash("sha256");
  async function* measured(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of body) {
      bytes += chunk.length;
      if (bytes > MAX_ARCHIVE_BYTES) throw tooLarge;
      hash.update(chunk);
      yield chunk;
    }
  }
  await pipeline(measured(), createWriteStream(path));
  return hash.digest("hex");
}
