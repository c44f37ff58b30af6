import type { Logger } from "pino";
import * as z from "zod";
import { LakeError, RoutinePause, TryLaterError } from "../../common/errors.js";
import { duration } from "../../common/wording.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { fieldsOf } from "../../schemas/openf1/contract-fields.js";
import { CONTRACTS, type EndpointName } from "../../schemas/openf1/contracts.js";
import { type Request, type Response, readText, send } from "../http/request.js";
import { retryAfterOf, retrying, TransientError } from "../http/retry.js";
import { type Answer, saveArray } from "./body.js";
import { ReplyRefused, RequestFailed } from "./faults.js";
import type { Pacer } from "./pacer.js";
import { isWithinFreeRate, type OpenF1Settings } from "./settings.js";

export interface Asking {
  /** Allows one retry only. */
  readonly briefly?: boolean;
  /** The query can be made smaller, so a 422 is thrown as TooMuch. Otherwise it means an overloaded server. */
  readonly isLarge?: boolean;
}

export class TooMuch extends Error {}

class RateLimited extends TransientError {}

const RETRIES = 4;
const LONGEST_WAIT_MS = 120_000;
const LARGEST_MESSAGE_BYTES = 64_000;
const TIMEOUTS_PER_REPLY = 10;
const RENEW_EARLY_MS = 60_000;
const RESUME = "Nothing is lost: run the command again later, and it carries on where it stopped.";

const tokenSchema = z.object({ access_token: z.string().regex(/^[!-~]+$/), expires_in: z.coerce.number().catch(3600) });
const detailSchema = z.object({ detail: z.string() });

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

  /** Asks for `target`, such as `laps?session_key=9839`, and streams any rows to `path`. */
  async download(target: string, path: string, { briefly, isLarge = false }: Asking = {}): Promise<Answer> {
    await this.logIn();
    try {
      return await this.withRetries(target, () => this.attempt(target, path, isLarge), briefly ? 1 : RETRIES);
    } catch (error) {
      if (!(error instanceof TransientError)) throw error;
      if (error.retryAfterMs > LONGEST_WAIT_MS) {
        throw new TryLaterError(`OpenF1 asks for a pause of ${duration(error.retryAfterMs)}. ${RESUME}`);
      }
      if (!(error instanceof RateLimited)) {
        throw new RequestFailed(`OpenF1 failed on ${this.urlOf(target)}: ${error.message}. ${RESUME}`);
      }
      const cause = isWithinFreeRate(this.settings)
        ? ", though f1lake keeps within it. The service is busy, or another program shares this address"
        : ". Lower F1LAKE_OPENF1_RATE, or stop other programs that use it";
      throw new TryLaterError(`OpenF1 keeps answering that the rate limit is exceeded${cause}. ${RESUME}`);
    }
  }

  private withRetries<T>(target: string, attempt: () => Promise<T>, retries = RETRIES): Promise<T> {
    const { settings, signal, log } = this;
    const request = target.replace(/((&session_key=\d+){2})(&session_key=\d+)+/, "$1&…");
    const onRetry = ({ message }: Error): void => log.warn({ request }, `OpenF1 ${request}: ${message}; trying again`);
    return retrying({ settings, signal }, { retries, longestWaitMs: LONGEST_WAIT_MS, onRetry }, attempt);
  }

  private async attempt(target: string, path: string, isLarge: boolean, mayRenew = true): Promise<Answer> {
    const url = this.urlOf(target);
    const endpoint = target.replace(/\?.*/, "") as EndpointName;
    const authorization = this.token && `Bearer ${this.token.value}`;
    const {
      response,
      answer,
      text = "",
    } = await this.send({ url, authorization, service: this.urlOf("") }, async (response) =>
      response.status === 200
        ? { response, answer: await saveArray(response.body, path, fieldsOf(CONTRACTS[endpoint])) }
        : { response, text: await readText(response, LARGEST_MESSAGE_BYTES) },
    );
    if (answer) return answer;

    const { status } = response;
    const detail = parseJson(text, detailSchema)?.detail ?? "";
    // A gateway's error and a wrong address are 404s too, and must not be remembered as "no rows".
    if (status === 404 && /^no results\b/i.test(detail)) return { answer: "no rows" };
    if (status === 422)
      throw isLarge ? new TooMuch() : new TransientError("it is overloaded (HTTP 422 for a small query)");
    if (status === 401 && this.token && mayRenew) {
      this.token = undefined;
      await this.logIn();
      return this.attempt(target, path, isLarge, false);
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
    if (status === 404 && detail === "Not Found") {
      throw new ReplyRefused(
        `There is no such endpoint as ${this.urlOf(endpoint)}. Check F1LAKE_OPENF1_URL, which ends in /v1.`,
      );
    }
    throw faultFor(response, text);
  }

  private async logIn(): Promise<void> {
    const { openf1Login, openf1Url } = this.settings;
    if (!openf1Login || this.isLoginDown || (this.token && Date.now() < this.token.renewAt)) return;
    this.token = undefined;
    const request = {
      url: new URL("token", openf1Url).href,
      headers: { "Content-Type": "application/x-www-form-urlencoded" },
      body: new URLSearchParams(openf1Login).toString(),
    };
    try {
      this.token = await this.withRetries("login", () =>
        this.send(request, async (response) => {
          const reply = parseJson(await readText(response, LARGEST_MESSAGE_BYTES), tokenSchema);
          if ([400, 401, 403, 422].includes(response.status)) {
            throw new LakeError(
              "OpenF1 refused the login. Correct OPENF1_USERNAME and OPENF1_PASSWORD, or unset both.",
            );
          }
          if (!reply) throw faultFor(response, "");
          return { value: reply.access_token, renewAt: Date.now() + reply.expires_in * 1000 - RENEW_EARLY_MS };
        }),
      );
    } catch (error) {
      if (!(error instanceof TransientError)) throw error;
      this.isLoginDown = true;
      this.log.warn(`OpenF1's login is down (${error.message}); carrying on without it`);
    }
  }

  private send<T>(request: Request, use: (response: Response) => Promise<T>): Promise<T> {
    const { settings, signal } = this;
    const whole = { ...request, gzip: true, timeoutsInAll: TIMEOUTS_PER_REPLY };
    return this.pacer.pace(() => send({ settings, signal }, whole, use), signal);
  }
}

function faultFor({ status, header }: Response, text: string): TransientError {
  const asked = retryAfterOf(header("retry-after"));
  if (status !== 429) return new TransientError(`HTTP ${status}`, asked);
  // Whatever the header says, the retries together must outlast the per-minute limit.
  return new RateLimited("HTTP 429", Math.max(asked, /minute/i.test(text) ? 60_000 / RETRIES : 0));
}
