import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open, readFile, stat, truncate, writeFile } from "node:fs/promises";
import * as z from "zod";
import { LakeError, TryLaterError } from "../../common/errors.js";
import { size as sizeText } from "../../common/wording.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { type Response, readText, send } from "../http/request.js";
import { isTransientStatus, retryAfterOf, retrying, TransientError } from "../http/retry.js";
import type { Intake } from "../source.js";
import { type Credentials, findCredentials } from "./credentials.js";
import { handleOf, type KaggleDataSet } from "./data-set.js";

const RETRIES = 3;
/** An attempt that gained bytes is not held against the retries, up to this many. */
const MAX_RESUMES = 50;
const MAX_WAIT_MS = 60_000;
const MAX_JSON_BYTES = 5_000_000;
const MAX_ERROR_BYTES = 100_000;

const VIEW = z.object({ currentVersionNumber: z.int().positive() });
const ERROR = z.object({ code: z.int().min(400) });

/** What the server said of the whole file, which a later attempt's part is held to. */
interface Expectation {
  md5?: string;
  etag?: string;
  bytes?: number;
}

export class KaggleClient {
  private readonly credentials: Credentials | undefined;
  private isAnonymous = false;

  constructor(private readonly context: Pick<Intake, "settings" | "signal" | "log">) {
    this.credentials = findCredentials(context.settings.env, (problem) => context.log.warn(problem));
  }

  currentVersion(dataSet: KaggleDataSet): Promise<number> {
    return this.retrying(dataSet, () =>
      this.get(dataSet, `datasets/view/${handleOf(dataSet)}`, {}, async (reply) => {
        const view = VIEW.safeParse(this.parseAnswer(dataSet, await readText(reply, MAX_JSON_BYTES)));
        if (!view.success) throw new TransientError("its answer names no version");
        return view.data.currentVersionNumber;
      }),
    );
  }

  /** Saves one version's archive at `path`, whole and checked. A broken download carries on where it stopped. */
  async download(dataSet: KaggleDataSet, version: number, path: string, maxBytes: number): Promise<void> {
    const request = `datasets/download/${handleOf(dataSet)}?dataset_version_number=${version}`;
    const expected: Expectation = {};
    let furthest = 0;
    let resumes = 0;
    const hasGained = async (): Promise<boolean> => {
      const before = furthest;
      furthest = Math.max(furthest, (await stat(path)).size);
      return furthest > before && ++resumes <= MAX_RESUMES;
    };
    await writeFile(path, "");
    const attempt = async (): Promise<void> => {
      const { size } = await stat(path);
      const validator: Record<string, string> = expected.etag ? { "If-Range": expected.etag } : {};
      const range = size > 0 ? { Range: `bytes=${size}-`, ...validator } : {};
      try {
        // Each attempt asks the API again, since the link it hands out expires.
        await this.get(dataSet, request, range, (reply) => save(reply, path, size, expected, maxBytes));
        await this.verify(dataSet, path, expected);
      } catch (error) {
        if (error instanceof StartAgain) await truncate(path);
        throw error;
      }
    };
    await this.retrying(dataSet, attempt, hasGained);
  }

  private async verify(dataSet: KaggleDataSet, path: string, expected: Expectation): Promise<void> {
    const { size } = await stat(path);
    if (size < (expected.bytes ?? 1)) throw new TransientError("the download was cut off");
    if (expected.md5) {
      const hash = createHash("md5");
      for await (const chunk of createReadStream(path)) hash.update(chunk);
      if (hash.digest("base64") !== expected.md5) throw new StartAgain("the download does not match its checksum");
    } else if (size < MAX_ERROR_BYTES) {
      const text = await readFile(path, "utf8");
      await truncate(path, parseJson(text, ERROR) ? 0 : size);
      this.parseAnswer(dataSet, text);
    }
  }

  /** Kaggle reports some errors in the body of a reply whose status is 200. */
  private parseAnswer(dataSet: KaggleDataSet, text: string): unknown {
    const answer = parseJson(text, z.unknown());
    const error = ERROR.safeParse(answer);
    if (error.success) throw this.refusal(dataSet, error.data.code);
    return answer;
  }

  private get<T>(
    dataSet: KaggleDataSet,
    path: string,
    headers: Record<string, string>,
    use: (reply: Response) => Promise<T>,
  ): Promise<T> {
    const service = `${this.context.settings.kaggleUrl}/`;
    const authorization = this.isAnonymous ? undefined : this.credentials?.authorization;
    return send(this.context, { url: service + path, headers, service, authorization }, (reply) => {
      if (reply.status === 416) throw new StartAgain("the download could not be resumed");
      if (reply.status < 300 && !reply.header("content-type")?.includes("html")) return use(reply);
      if (reply.status < 300) throw new TransientError("it answered with a web page");
      if (!reply.isFromService) throw new TransientError(`its file store answered ${reply.status}`);
      throw this.refusal(dataSet, reply.status, reply.header("retry-after"));
    });
  }

  private refusal(dataSet: KaggleDataSet, status: number, retryAfter?: string): Error {
    const handle = handleOf(dataSet);
    if (isTransientStatus(status)) return new TransientError(`it answered ${status}`, retryAfterOf(retryAfter));
    if (status === 404) return new LakeError(`Kaggle has no data set ${handle}, or no such version. Check the name.`);
    if (status !== 401 && status !== 403) {
      return new LakeError(`Kaggle answered ${status} for ${handle}. Check the name and F1LAKE_KAGGLE_URL.`);
    }
    const remedy = this.credentials
      ? `Check the credentials in ${this.credentials.foundIn}`
      : "Set KAGGLE_API_TOKEN, or put kaggle.json in ~/.kaggle";
    return new AccessRefused(
      `Kaggle refused ${handle} (${status}): it may be misspelt, private or need your consent on its page. ${remedy}.`,
    );
  }

  private async retrying<T>(
    dataSet: KaggleDataSet,
    attempt: () => Promise<T>,
    hasGained?: () => Promise<boolean>,
  ): Promise<T> {
    const { log } = this.context;
    const onRetry = ({ message }: Error): void => log.debug(`Kaggle: ${message}.`);
    try {
      return await retrying(
        this.context,
        { retries: RETRIES, longestWaitMs: MAX_WAIT_MS, hasGained, onRetry },
        attempt,
      );
    } catch (error) {
      if (error instanceof TransientError) {
        throw new TryLaterError(`Cannot get ${handleOf(dataSet)} from Kaggle: ${error.message}. Try again later.`);
      }
      if (!(error instanceof AccessRefused) || !this.credentials || this.isAnonymous) throw error;
      // A key that has expired must not stand in the way of a data set that needs none.
      this.isAnonymous = true;
      const result = await this.retrying(dataSet, attempt, hasGained);
      log.warn(
        `Kaggle refused the credentials in ${this.credentials.foundIn}, so renew or remove them. This data set needs none.`,
      );
      return result;
    }
  }
}

class AccessRefused extends LakeError {}

/** What has been downloaded so far is of no use. */
class StartAgain extends TransientError {}

async function save(
  reply: Response,
  path: string,
  had: number,
  expected: Expectation,
  maxBytes: number,
): Promise<void> {
  const isPart = reply.status === 206;
  if (isPart && !reply.header("content-range")?.startsWith(`bytes ${had}-`)) {
    throw new StartAgain("it sent the wrong part of the download");
  }
  if (!isPart) {
    expected.md5 = /md5=([\w+/=]+)/.exec(reply.header("x-goog-hash") ?? "")?.[1];
    expected.etag = reply.header("etag");
    expected.bytes = Number(reply.header("content-length")) || undefined;
  }
  const tooLarge = new LakeError(
    `The download is larger than this source's limit of ${sizeText(maxBytes)}. Download it yourself and import the file.`,
  );
  if ((expected.bytes ?? 0) > maxBytes) throw tooLarge;
  let bytes = isPart ? had : 0;
  const file = await open(path, isPart ? "a" : "w");
  try {
    for await (const chunk of reply.body) {
      bytes += chunk.length;
      if (bytes > maxBytes) throw tooLarge;
      await file.appendFile(chunk);
    }
  } finally {
    await file.close();
  }
}
