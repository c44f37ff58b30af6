import { hostname } from "node:os";
import type { Logger } from "pino";
import * as z from "zod";
import { send } from "../../bronze/http/request.js";
import { isTransientStatus, retryAfterOf, retrying, TransientError } from "../../bronze/http/retry.js";
import { isInFuture } from "../../common/clock.js";
import { EXIT, messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import type { RunOutcome } from "../../pipelines/run/with-run.js";

/** The same failure every 15 minutes is told this often. */
const REPEAT_AFTER_MS = 6 * 3_600_000;
/** Discord refuses a longer message. */
const LONGEST_TEXT = 2000;
const RETRY = { retries: 2, longestWaitMs: 10_000 };
const SLACK_ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

const lastSentSchema = z.object({ errors: z.string(), at: z.number() });

type Outcome = Pick<RunOutcome, "exitCode" | "errors"> & Partial<RunOutcome>;

/** Posts a failed run to the webhook, if one is set. Its address is a secret, so no message repeats it. */
export async function reportToWebhook(
  settings: Settings,
  log: Logger,
  { exitCode, errors, runId, isRoutine }: Outcome,
): Promise<void> {
  const { webhookUrl, dir } = settings;
  if (!webhookUrl) return;
  const layout = new Layout(dir);
  const path = layout.state("webhook.json");
  // The lake may be the very thing that is broken, which must not stop the report.
  const quietly = <T>(work: Promise<T>): Promise<T | undefined> => work.catch(() => undefined);
  if (exitCode === EXIT.done) return quietly(layout.store.remove([path]));
  if (isRoutine) return;
  const last = parseJson(String(await quietly(layout.store.read(path))), lastSentSchema);
  if (last?.errors === errors.join() && !isInFuture(last.at) && Date.now() - last.at < REPEAT_AFTER_MS) return;

  const status = exitCode === EXIT.tryLater ? "try later" : "failed";
  const summary = `f1lake run on ${hostname()} ${status === "failed" ? "failed" : "could not finish"}: ${errors.join(" ")}`;
  // Slack shows `text`, Discord `content`. A source's words must not become a mention in either.
  const body = {
    text: fitted(summary, (character) => SLACK_ESCAPES[character] ?? character),
    content: fitted(summary),
    allowed_mentions: { parse: [] },
    status,
    exit_code: exitCode,
    run_id: runId ?? null,
    lake: dir,
    errors,
  };
  try {
    await post(settings, webhookUrl, JSON.stringify(body));
  } catch (error) {
    return log.warn(`The webhook did not take the report: ${messageOf(error)}. Check F1LAKE_WEBHOOK_URL.`);
  }
  if (await quietly(layout.store.stat(layout.manifest)))
    await quietly(layout.store.write(path, Buffer.from(JSON.stringify({ errors: errors.join(), at: Date.now() }))));
}

/** Escaped first and cut after, between characters, so that neither an escape nor an emoji is split. */
function fitted(summary: string, escaped = (character: string): string => character): string {
  const pieces = Array.from(summary, escaped);
  if (pieces.join("").length <= LONGEST_TEXT) return pieces.join("");
  let length = "…".length;
  const fitting = pieces.findIndex((piece) => {
    length += piece.length;
    return length > LONGEST_TEXT;
  });
  return `${pieces.slice(0, fitting).join("")}…`;
}

function post(settings: Settings, url: string, body: string): Promise<void> {
  const request = { url, body, headers: { "Content-Type": "application/json" } };
  return retrying({ settings }, RETRY, () =>
    send({ settings }, request, async ({ status, header }) => {
      if (isTransientStatus(status)) throw new TransientError(`HTTP ${status}`, retryAfterOf(header("retry-after")));
      if (status >= 300) throw new Error(`HTTP ${status}`);
    }),
  );
}
