import { rm } from "node:fs/promises";
import { hostname } from "node:os";
import type { Logger } from "pino";
import { z } from "zod";
import { axios } from "../../bronze/http/axios.js";
import { codeOf, EXIT } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { exists, readHint, replaceFile } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import type { RunOutcome } from "../../pipelines/run/with-run.js";

/** The same failure every 15 minutes is told this often. */
const REPEAT_AFTER_MS = 6 * 3_600_000;
const LONGEST_TEXT = 1900;

const lastSentSchema = z.object({ errors: z.string(), at: z.number() });

type Outcome = Pick<RunOutcome, "exitCode" | "errors"> & Partial<RunOutcome>;

/** Posts a failed run to the webhook, if one is set. Its address is a secret, so no message repeats it. */
export async function reportToWebhook(
  settings: Settings,
  log: Logger,
  { exitCode, errors, runId, isRoutine }: Outcome,
): Promise<void> {
  const { webhookUrl, dir, timeoutMs } = settings;
  if (!webhookUrl) return;
  const layout = new Layout(dir);
  const path = layout.state("webhook.json");
  // The lake may be the very thing that is broken, which must not stop the report.
  const quietly = <T>(work: Promise<T>): Promise<T | undefined> => work.catch(() => undefined);
  if (exitCode === EXIT.done) return quietly(rm(path, { force: true }));
  if (isRoutine) return;
  const last = await quietly(readHint(path, lastSentSchema));
  if (last?.errors === errors.join() && Date.now() - last.at < REPEAT_AFTER_MS) return;

  const status = exitCode === EXIT.tryLater ? "try later" : "failed";
  const summary = `f1lake run on ${hostname()} ${status === "failed" ? "failed" : "could not finish"}: ${errors.join(" ")}`;
  // Slack and Teams show `text`, Discord `content`. A source's words must not become a mention in either.
  const text = summary.slice(0, LONGEST_TEXT).replace(/<(?=[!@#])/g, "< ");
  const body = {
    text,
    content: text,
    allowed_mentions: { parse: [] },
    status,
    exit_code: exitCode,
    run_id: runId ?? null,
    lake: dir,
    errors,
  };
  try {
    await axios.post(webhookUrl, body, {
      signal: AbortSignal.timeout(timeoutMs),
      maxRedirects: 0,
      maxContentLength: 1_000_000,
    });
  } catch (error) {
    const cause = (axios.isAxiosError(error) && error.response?.status) || codeOf(error);
    return log.warn(`The webhook did not take the report (${cause}). Check F1LAKE_WEBHOOK_URL.`);
  }
  if (await quietly(exists(layout.manifest)))
    await quietly(replaceFile(path, JSON.stringify({ errors: errors.join(), at: Date.now() })));
}
