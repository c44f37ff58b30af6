import type { S3Client } from "@aws-sdk/client-s3";
import pLimit from "p-limit";
import pRetry from "p-retry";
import type { BucketSettings } from "../../common/settings.js";
import { clientFor, loadSdk, type Sdk } from "./client.js";
import { explain, isTransient } from "./errors.js";

export interface Attempt {
  readonly sdk: Sdk;
  readonly client: S3Client;
  readonly options: { readonly abortSignal: AbortSignal };
  /** Allows the store another period of silence, and the time that sending `bytes` may take. */
  resetTimeout(bytes?: number): void;
}

const AT_ONCE = 48;
const RETRIES = 6;
/** A request's share of a slow line. */
const LEAST_BYTES_PER_MS = 10;

/** Requests to one bucket: many at a time, each repeated while its fault may pass. */
export class Connection {
  private readonly limit = pLimit(AT_ONCE);
  /** Once a request has run out of attempts, the hundreds behind it get one each, until one succeeds. */
  private isDown = false;
  private client: Promise<S3Client> | undefined;

  constructor(
    private readonly bucket: string,
    private readonly settings: BucketSettings,
  ) {}

  /** `work` must be safe to repeat, even if it took effect and only its answer was lost. */
  async request<T>(action: string, key: string, work: (attempt: Attempt) => Promise<T>): Promise<T> {
    const { env, timeoutMs, retryDelayMs } = this.settings;
    this.client ??= clientFor(env);
    const [sdk, client] = await Promise.all([loadSdk(), this.client]);
    const attempt = (): Promise<T> => {
      const stop = new AbortController();
      let timer: NodeJS.Timeout | undefined;
      const resetTimeout = (bytes = 0): void => {
        clearTimeout(timer);
        timer = setTimeout(() => stop.abort(), timeoutMs + bytes / LEAST_BYTES_PER_MS);
      };
      resetTimeout();
      return work({ sdk, client, options: { abortSignal: stop.signal }, resetTimeout }).finally(() =>
        clearTimeout(timer),
      );
    };
    // A request keeps its turn while it waits, so a store that throttles gets fewer.
    return this.limit(async () => {
      try {
        const result = await pRetry(attempt, {
          retries: RETRIES,
          minTimeout: retryDelayMs / 5,
          randomize: true,
          shouldRetry: ({ error }) => !this.isDown && isTransient(error),
        });
        this.isDown = false;
        return result;
      } catch (error) {
        this.isDown ||= isTransient(error);
        throw explain(error, action, this.bucket, `s3://${this.bucket}/${key}`);
      }
    });
  }
}
