import { setTimeout as sleep } from "node:timers/promises";
import pRetry from "p-retry";
import type { Settings } from "../../common/settings.js";

/** One attempt failed in a way that another may not. Its message holds no address and no credentials. */
export class TransientError extends Error {
  constructor(
    message: string,
    /** How long the server asked to be left alone. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

export interface HttpContext {
  readonly settings: Pick<Settings, "timeoutMs" | "retryDelayMs" | "env">;
  readonly signal?: AbortSignal;
}

export interface RetryPolicy {
  readonly retries: number;
  /** A fault that asks for a longer pause ends the attempts. */
  readonly longestWaitMs: number;
  /** Whether the failed attempt got further than the last, and so is not held against `retries`. */
  hasGained?(): Promise<boolean>;
  onRetry?(fault: TransientError): void;
}

/** Repeats `attempt` after each TransientError, with waits that double. The last fault is thrown. */
export function retrying<T>(
  { settings, signal }: HttpContext,
  policy: RetryPolicy,
  attempt: () => Promise<T>,
): Promise<T> {
  return pRetry(attempt, {
    retries: policy.retries,
    minTimeout: settings.retryDelayMs,
    randomize: true,
    signal,
    shouldConsumeRetry: async () => !(await policy.hasGained?.()),
    onFailedAttempt: async ({ error, retriesLeft }) => {
      if (!(error instanceof TransientError) || error.retryAfterMs > policy.longestWaitMs) throw error;
      if (retriesLeft === 0 || signal?.aborted) return;
      policy.onRetry?.(error);
      await sleep(error.retryAfterMs, undefined, { signal });
    },
  });
}

/** A Retry-After header, which is seconds or a date, in milliseconds from now. */
export function retryAfterOf(header = ""): number {
  const asked = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Math.max(0, asked || 0);
}

/** Statuses that say "not now" rather than "no". */
export function isTransientStatus(status: number): boolean {
  return status >= 500 || status === 429 || status === 408;
}
