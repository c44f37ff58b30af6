import { hostname } from "node:os";
import type { Logger } from "pino";
import * as z from "zod";
import { isInFuture } from "../../common/clock.js";
import { EXIT } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import type { RunOutcome } from "../../pipelines/run/with-run.js";
import { postToWebhook } from "./webhook.js";

/** The same failure every 15 minutes is told this often. */
const REPEAT_AFTER_MS = 6 * 3_600_000;

const lastSentSchema = z.object({ errors: z.string(), at: z.number() });

type Outcome = Pick<RunOutcome, "exitCode" | "errors"> & Partial<RunOutcome>;

/** Posts a failed run to the webhook, if one is set for failures. */
export async function reportToWebhook(
  settings: Settings,
  log: Logger,
  { exitCode, errors, runId, isRoutine }: Outcome,
): Promise<void> {
  if (!settings.webhookUrl || !settings.webhookOn.includes("failure")) return;
  const layout = new Layout(settings.dir);
  const path = layout.state("webhook.json");
  // The lake may be the very thing that is broken, which must not stop the report.
  const quietly = <T>(work: Promise<T>): Promise<T | undefined> => work.catch(() => undefined);
  if (exitCode === EXIT.done) return quietly(layout.store.remove([path]));
  if (isRoutine) return;
  const last = parseJson(String(await quietly(layout.store.read(path))), lastSentSchema);
  if (last?.errors === errors.join() && !isInFuture(last.at) && Date.now() - last.at < REPEAT_AFTER_MS) return;

  const status = exitCode === EXIT.tryLater ? "try later" : "failed";
  const summary = `f1lake run on ${hostname()} ${status === "failed" ? "failed" : "could not finish"}: ${errors.join(" ")}`;
  const fields = { status, exit_code: exitCode, run_id: runId ?? null, errors };
  if ((await postToWebhook(settings, log, summary, fields)) && (await quietly(layout.store.stat(layout.manifest))))
    await quietly(layout.store.write(path, Buffer.from(JSON.stringify({ errors: errors.join(), at: Date.now() }))));
}
