import { randomUUID } from "node:crypto";
import { HOUR, MINUTE, SECOND } from "../clock.js";
import type { Session } from "../world/calendar.js";
import { json, type Reply } from "./reply.js";

export interface GateOptions {
  /** Refuses requests beyond these counts with 429. The windows slide, on the real clock. */
  readonly rateLimit?: { readonly perSecond?: number; readonly perMinute?: number };
  /** Refuses anonymous requests with 401 from 30 minutes before a session until 30 minutes after it. */
  readonly liveLockOut?: boolean;
  /** The only login that /token accepts. Left out, it accepts any. */
  readonly account?: { readonly username: string; readonly password: string };
}

/** Decides who is let in to OpenF1: logins, the lock-out during live sessions, and rate limits. */
export class Gate {
  readonly #expiries = new Map<string, number>();
  #admitted: number[] = [];

  constructor(
    private readonly options: GateOptions,
    private readonly sessions: readonly Session[],
  ) {}

  logIn(form: URLSearchParams, now: number): Reply {
    const { account } = this.options;
    const [username, password] = [form.get("username"), form.get("password")];
    const isKnown = account ? username === account.username && password === account.password : username && password;
    if (!isKnown) return json(401, { detail: "Incorrect username or password" });
    const token = randomUUID();
    this.#expiries.set(`Bearer ${token}`, now + HOUR);
    return json(200, { access_token: token, token_type: "bearer", expires_in: "3600" });
  }

  refusal(authorization: string | undefined, now: number): Reply | undefined {
    if (authorization && (this.#expiries.get(authorization) ?? -Infinity) <= now) {
      return json(401, { detail: "Invalid or expired token" });
    }
    const isLive = ({ start, end }: Session): boolean => now >= start - 30 * MINUTE && now < end + 30 * MINUTE;
    if (!authorization && this.options.liveLockOut && this.sessions.some(isLive)) {
      return json(401, { detail: "Live F1 session in progress. Only authenticated users have access until it ends." });
    }
    return this.#overLimit();
  }

  #overLimit(): Reply | undefined {
    if (!this.options.rateLimit) return undefined;
    const { perSecond = Infinity, perMinute = Infinity } = this.options.rateLimit;
    const now = performance.now();
    this.#admitted = this.#admitted.filter((time) => time > now - MINUTE);
    for (const [limit, window, unit] of [
      [perSecond, SECOND, "second"],
      [perMinute, MINUTE, "minute"],
    ] as const) {
      const recent = this.#admitted.filter((time) => time > now - window);
      if (recent.length < limit) continue;
      const wait = Math.ceil(((recent[0] ?? now) + window - now) / SECOND);
      const detail = `Rate limit exceeded. Max ${limit} requests/${unit}.`;
      return json(429, { detail, error: "Too Many Requests" }, { "retry-after": String(wait) });
    }
    this.#admitted.push(now);
    return undefined;
  }
}
