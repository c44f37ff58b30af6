import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { AxiosRequestConfig, AxiosResponse } from "axios";
import pRetry from "p-retry";
import type { Logger } from "pino";
import { z } from "zod";
import { codeOf, LakeError, messageOf, RoutinePause, TryLaterError } from "../../common/errors.js";
import { duration } from "../../common/wording.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { axios } from "../http/axios.js";
import { readMessage, saveArray } from "./body.js";
import { PassingFault, ReplyRefused, RequestFailed } from "./faults.js";
import type { Pacer } from "./pacer.js";
import type { OpenF1Settings } from "./settings.js";

export type Answer = "rows" | "no rows" | "too much";

const RETRIES = 4;
const LONGEST_WAIT_MS = 120_000;
const RENEW_EARLY_MS = 60_000;
const RESUME = "Nothing is lost: run the command again later, and it carries on where it stopped.";

const tokenSchema = z.object({ access_token: z.string().regex(/^[!-~]+$/), expires_in: z.coerce.number().catch(3600) });
const detailSchema = z.object({ detail: z.string().default("") });

export class OpenF1Client {
  private token?: { readonly value: string; readonly renewAt: number };
  private isLoginDown = false;

  constructor(
    private readonly settings: OpenF1Settings,
    private readonly pacer: Pacer,
    private readonly log: Logger,
    private readonly signal?: AbortSignal,
  ) {}

  urlOf(target: string): string {
    return `${this.settings.openf1Url}/${target}`;
  }

  /** Asks for `target`, such as `laps?session_key=9839`, and streams any rows to `path`. `briefly` allows one retry. */
  async download(target: string, path: string, briefly = false): Promise<Answer> {
    await this.logIn();
    try {
      return await this.withRetries(target, () => this.attempt(target, path), briefly ? 1 : RETRIES);
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      if (error.isRateLimit) {
        throw new TryLaterError(
          `OpenF1 keeps answering that the rate limit is exceeded. Lower F1LAKE_OPENF1_RATE, or stop other programs that use it. ${RESUME}`,
        );
      }
      throw new RequestFailed(`OpenF1 failed on ${this.urlOf(target)}: ${error.message}. ${RESUME}`);
    }
  }

  private withRetries<T>(what: string, attempt: () => Promise<T>, retries = RETRIES): Promise<T> {
    const { signal } = this;
    return pRetry(attempt, {
      retries,
      minTimeout: this.settings.retryDelayMs,
      randomize: true,
      signal,
      shouldRetry: ({ error }) => error instanceof PassingFault,
      onFailedAttempt: async ({ error, retriesLeft }) => {
        if (!(error instanceof PassingFault) || retriesLeft === 0 || signal?.aborted) return;
        if (error.retryAfterMs > LONGEST_WAIT_MS) {
          throw new TryLaterError(`OpenF1 asks for a pause of ${duration(error.retryAfterMs)}. ${RESUME}`);
        }
        this.log.warn({ request: what }, `OpenF1 ${what}: ${error.message}; trying again`);
        await sleep(error.retryAfterMs, undefined, { signal });
      },
    });
  }

  private async attempt(target: string, path: string, mayRenew = true): Promise<Answer> {
    const headers = this.token ? { Authorization: `Bearer ${this.token.value}` } : {};
    const response = await this.send({ url: this.urlOf(target), headers });
    const { status, data } = response;
    if (status === 200) return (await saveArray(data, path, this.settings.timeoutMs)) ? "rows" : "no rows";

    const text = await readMessage(data, this.settings.timeoutMs);
    const detail = parseJson(text, detailSchema)?.detail;
    // A proxy's error page and a wrong address are 404s too, and must not be remembered as "no rows".
    if (status === 404 && detail !== undefined && detail !== "Not Found") return "no rows";
    if (status === 422) return "too much";
    if (status === 401 && this.token && mayRenew) {
      this.token = undefined;
      await this.logIn();
      return this.attempt(target, path, false);
    }
    if (/session in progress/i.test(text)) {
      const remedy = this.settings.openf1Login
        ? ""
        : " With OPENF1_USERNAME and OPENF1_PASSWORD set there is no lock-out.";
      throw new RoutinePause(
        `OpenF1 is locked while a live session is in progress, until about 30 minutes after it ends. ${RESUME}${remedy}`,
      );
    }
    if (status === 401) throw new LakeError("OpenF1 refused access (401). Check OPENF1_USERNAME and OPENF1_PASSWORD.");
    if (status === 404 && detail) {
      throw new ReplyRefused(
        `There is no such endpoint as ${this.urlOf(target)}. Check F1LAKE_OPENF1_URL, which ends in /v1.`,
      );
    }
    throw faultFor(response, text);
  }

  private async logIn(): Promise<void> {
    const { openf1Login, openf1Url, timeoutMs } = this.settings;
    if (!openf1Login || this.isLoginDown || (this.token && Date.now() < this.token.renewAt)) return;
    this.token = undefined;
    const request = {
      url: new URL("token", openf1Url).href,
      method: "POST",
      data: new URLSearchParams(openf1Login),
      maxRedirects: 0,
    };
    try {
      this.token = await this.withRetries("login", async () => {
        const response = await this.send(request);
        const reply = parseJson(await readMessage(response.data, timeoutMs), tokenSchema);
        if ([400, 401, 403, 422].includes(response.status)) {
          throw new LakeError("OpenF1 refused the login. Correct OPENF1_USERNAME and OPENF1_PASSWORD, or unset both.");
        }
        if (!reply) throw faultFor(response, "");
        return { value: reply.access_token, renewAt: Date.now() + reply.expires_in * 1000 - RENEW_EARLY_MS };
      });
    } catch (error) {
      if (!(error instanceof PassingFault)) throw error;
      this.isLoginDown = true;
      this.log.warn(`OpenF1's login is down (${error.message}); carrying on without it`);
    }
  }

  private send(request: AxiosRequestConfig): Promise<AxiosResponse<Readable>> {
    const { signal, settings } = this;
    const config = {
      ...request,
      responseType: "stream",
      timeout: settings.timeoutMs,
      validateStatus: null,
      signal,
    } as const;
    // Only the message is passed on: axios's error holds the request, and so the password or token.
    const sending = (): Promise<AxiosResponse<Readable>> =>
      axios.request<Readable>(config).catch((error: unknown) => {
        signal?.throwIfAborted();
        throw new PassingFault(`no answer (${messageOf(error) || codeOf(error)})`);
      });
    return this.pacer.pace(sending, signal);
  }
}

function faultFor({ status, headers }: AxiosResponse, text: string): PassingFault {
  const header = String(headers["retry-after"] ?? "");
  const asked = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  // Whatever the header says, the retries together must outlast the per-minute limit.
  const least = status === 429 && /minute/i.test(text) ? 60_000 / RETRIES : 0;
  return new PassingFault(`HTTP ${status}`, Math.max(least, asked || 0), status === 429);
}
