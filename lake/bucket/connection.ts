import type { S3Client } from "@aws-sdk/client-s3";
import pLimit from "p-limit";
import pRetry from "p-retry";
import type { BucketSettings, Environment } from "../../common/settings.js";
import { explain, isTransient } from "./errors.js";

export type Sdk = typeof import("@aws-sdk/client-s3");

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

const clients = new Map<string, S3Client>();

/** Requests to one bucket: many at a time, each repeated while its fault may pass. */
export class Connection {
  private readonly limit = pLimit(AT_ONCE);
  /** Once a request has run out of attempts, the hundreds behind it get one each, until one succeeds. */
  private isDown = false;

  constructor(
    private readonly bucket: string,
    private readonly settings: BucketSettings,
  ) {}

  /** `work` must be safe to repeat, even if it took effect and only its answer was lost. */
  async request<T>(action: string, key: string, work: (attempt: Attempt) => Promise<T>): Promise<T> {
    const { env, timeoutMs, retryDelayMs } = this.settings;
    const sdk = await import("@aws-sdk/client-s3");
    const client = clientFor(sdk, env);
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

export function endpointOf(env: Environment): string | undefined {
  return env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined;
}

export function regionOf(env: Environment): string | undefined {
  return env.AWS_REGION || env.AWS_DEFAULT_REGION;
}

/** What `env` leaves out, the SDK looks for in its usual places. */
function clientFor({ S3Client }: Sdk, env: Environment): S3Client {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  const endpoint = endpointOf(env);
  const given = {
    endpoint,
    // Few other stores have a host name for each bucket.
    forcePathStyle: endpoint !== undefined,
    region: regionOf(env),
    profile: env.AWS_PROFILE || undefined,
    credentials:
      accessKeyId && secretAccessKey && !env.AWS_PROFILE
        ? { accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN || undefined }
        : undefined,
  };
  const known = clients.get(JSON.stringify(given));
  if (known) return known;
  // Its notice about Node's version would break the log's JSON lines on every run.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  let region: Promise<string> | undefined;
  const profileRegion = (): Promise<string> => {
    region ??= new S3Client({ profile: given.profile }).config.region().catch(() => "us-east-1");
    return region;
  };
  const agent = { keepAlive: true, maxSockets: Infinity };
  const client = new S3Client({
    ...given,
    region: given.region || profileRegion,
    followRegionRedirects: true,
    maxAttempts: 1,
    // Uploads carry Content-MD5, which every store knows, and downloads are held against the lake's own hashes.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    expectContinueHeader: false,
    requestHandler: { httpAgent: agent, httpsAgent: agent },
  });
  clients.set(JSON.stringify(given), client);
  return client;
}
