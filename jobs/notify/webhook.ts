import type { Logger } from "pino";
import { send } from "../../bronze/http/request.js";
import { isTransientStatus, retryAfterOf, retrying, TransientError } from "../../bronze/http/retry.js";
import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";

/** Discord refuses a longer message. */
const LONGEST_TEXT = 2000;
const RETRY = { retries: 2, longestWaitMs: 10_000 };
const SLACK_ESCAPES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Resolves to whether the webhook took the post. Its address is a secret, so no message repeats it. */
export async function postToWebhook(
  settings: Settings,
  log: Logger,
  summary: string,
  fields: object,
): Promise<boolean> {
  if (!settings.webhookUrl) return false;
  // Slack shows `text`, Discord `content`. A source's words must not become a mention in either.
  const body = {
    text: fitted(summary, (character) => SLACK_ESCAPES[character] ?? character),
    content: fitted(summary),
    allowed_mentions: { parse: [] },
    lake: settings.dir,
    ...fields,
  };
  try {
    await post(settings, settings.webhookUrl, JSON.stringify(body));
    return true;
  } catch (error) {
    log.warn(`The webhook did not take the report: ${messageOf(error)}. Check F1LAKE_WEBHOOK_URL.`);
    return false;
  }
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
