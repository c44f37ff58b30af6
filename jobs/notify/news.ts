import type { Logger } from "pino";
import * as z from "zod";
import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { latestRelease, type Release } from "../../lake/read/releases.js";
import { parseJson } from "../../lake/store/durable-file.js";
import { Layout } from "../../lake/store/layout.js";
import type { NewsItem } from "../../pipelines/define/offers.js";
import { reading } from "../flags/command.js";
import { loadDeclarations } from "../steps/load-pipeline.js";
import { postToWebhook } from "./webhook.js";

const STATE_FILE = "announced.json";
const MOST_LINES = 10;

const announcedSchema = z.object({
  /** The release whose news has all been posted. */
  release: z.string(),
  /** By each item's id, its facts as they were last seen. */
  facts: z.record(z.string(), z.record(z.string(), z.number())),
});
type Announced = z.infer<typeof announcedSchema>;

const NOTHING: Announced = { release: "", facts: {} };

/**
 * Called before a run, and returns what to call after it: that posts the items which have arrived or changed since the
 * last post. One that the webhook did not take is therefore part of the next. Neither step can fail the run.
 */
export async function watchForNews(settings: Settings, log: Logger): Promise<(runId: string) => Promise<void>> {
  const warn = (error: unknown): void => log.warn(`New data cannot be announced now: ${messageOf(error)}`);
  const before = await readAnnounced(settings).catch(warn);
  return async (runId) => before && announce(settings, log, before, runId).catch(warn);
}

/** What the lake held before the webhook was first asked for data is no news. */
async function readAnnounced(settings: Settings): Promise<Announced> {
  const layout = new Layout(settings.dir);
  const stored = parseJson(String(await layout.store.read(layout.state(STATE_FILE))), announcedSchema);
  if (stored) return stored;
  if (!(await latestRelease(layout))) return NOTHING;
  const { release, items } = await readNews(settings);
  return save(layout, including(NOTHING, release, items));
}

async function announce(settings: Settings, log: Logger, before: Announced, runId: string): Promise<void> {
  const layout = new Layout(settings.dir);
  const latest = await latestRelease(layout);
  if (!latest || idOf(latest) === before.release) return;
  const { release, items } = await readNews(settings);
  const known = new Map(Object.entries(before.facts));
  const fresh = items.flatMap(({ id, text, fields, facts }) => {
    const earlier = known.get(id);
    const isRevised = Object.entries(facts).some(([name, value]) => (earlier?.[name] ?? value) !== value);
    return earlier && !isRevised
      ? []
      : [{ ...fields, is_revised: isRevised, text: isRevised ? `Revised: ${text}` : text }];
  });
  const lines = fresh.slice(0, MOST_LINES).map(({ text }) => text);
  if (fresh.length > MOST_LINES) lines.push(`And ${fresh.length - MOST_LINES} earlier.`);
  const fields = { status: "data", run_id: runId, release: release.release, results: fresh };
  const isTold = fresh.length === 0 || (await postToWebhook(settings, log, lines.join("\n"), fields));
  await save(layout, isTold ? including(before, release, items) : before);
}

async function readNews(settings: Settings): Promise<{ release: Release; items: readonly NewsItem[] }> {
  const { name, news } = (await loadDeclarations(settings)).pipeline;
  if (!news) throw new Error(`the pipeline "${name}" has no results. Take data out of F1LAKE_WEBHOOK_ON.`);
  return reading(settings, async (reader) => ({ release: reader.release, items: await news(reader) }));
}

/** An item that has gone stays known, so that it is no news when it comes back after a rollback. */
function including({ facts }: Announced, release: Release, items: readonly NewsItem[]): Announced {
  return {
    release: idOf(release),
    facts: { ...facts, ...Object.fromEntries(items.map((item) => [item.id, item.facts])) },
  };
}

function idOf({ release, run_id }: Release): string {
  return `${release} ${run_id}`;
}

async function save(layout: Layout, announced: Announced): Promise<Announced> {
  await layout.store.write(layout.state(STATE_FILE), Buffer.from(JSON.stringify(announced)));
  return announced;
}
