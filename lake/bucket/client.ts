import type { S3Client } from "@aws-sdk/client-s3";
import type { Environment } from "../../common/settings.js";

export type Sdk = typeof import("@aws-sdk/client-s3");

export interface Address {
  /** Absent for AWS itself. */
  readonly endpoint?: string;
  readonly region?: string;
}

/** Node gives each address of a dual-stack host 250 ms to connect, which is too little on a slow link. */
const AGENT = { keepAlive: true, maxSockets: Infinity, autoSelectFamilyAttemptTimeout: 2500 };

export function loadSdk(): Promise<Sdk> {
  // Its notice about Node's version would break the log's JSON lines on every run.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  return import("@aws-sdk/client-s3");
}

/** Where the store is, by `env` or else by the AWS profile. */
export async function findAddress(env: Environment): Promise<Address> {
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL;
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION;
  if (endpoint && region) return { endpoint, region };
  const { config } = new (await loadSdk()).S3Client({ profile: env.AWS_PROFILE || undefined });
  return {
    endpoint: endpoint || (await config.serviceConfiguredEndpoint?.()),
    region: region || (await config.region().catch(() => undefined)),
  };
}

const clients = new Map<string, S3Client>();

/** Credentials that `env` leaves out, the SDK looks for in its usual places. */
export async function clientFor(env: Environment): Promise<S3Client> {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  const [{ S3Client }, { endpoint, region = "us-east-1" }] = await Promise.all([loadSdk(), findAddress(env)]);
  const given = {
    endpoint,
    // Few other stores have a host name for each bucket.
    forcePathStyle: endpoint !== undefined,
    region,
    profile: env.AWS_PROFILE || undefined,
    credentials:
      accessKeyId && secretAccessKey && !env.AWS_PROFILE
        ? { accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN || undefined }
        : undefined,
  };
  const client =
    clients.get(JSON.stringify(given)) ??
    new S3Client({
      ...given,
      followRegionRedirects: true,
      maxAttempts: 1,
      // Uploads carry Content-MD5, which every store knows, and downloads are held against the lake's own hashes.
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
      expectContinueHeader: false,
      requestHandler: { httpAgent: AGENT, httpsAgent: AGENT },
    });
  clients.set(JSON.stringify(given), client);
  return client;
}
