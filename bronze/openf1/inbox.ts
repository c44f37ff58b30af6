import { createHash } from "node:crypto";
import { rename } from "node:fs/promises";
import { basename, join } from "node:path";
import * as z from "zod";
import { isInFuture } from "../../common/clock.js";
import {
  ifPresent,
  listFolder,
  makeFolder,
  readJsonIfValid,
  remove,
  statIfPresent,
  writeUnsynced,
} from "../../lake/store/durable-file.js";
import type { EndpointName } from "../../schemas/openf1/contracts.js";
import type { Answer } from "./body.js";
import type { Asking, OpenF1Client } from "./client.js";

const receiptSchema = z.object({
  answer: z.enum(["rows", "no rows"]),
  fit: z.enum(["odd", "plain", "full"]).optional(),
  target: z.string(),
  fetchedAt: z.number(),
  forced: z.boolean(),
  bytes: z.number(),
});

/** OpenF1 revises its data, so an older reply is asked for again. */
const KEEPS_FOR_MS = 7 * 24 * 3_600_000;

export interface Reply extends Answer {
  readonly url: string;
  /** Holds the JSON array when there are rows. */
  readonly path: string;
  readonly bytes: number;
  readonly fetchedAt: number;
}

/** Replies that are fetched but not yet published. They outlive a crash, so no request has to be made twice. */
export class Inbox {
  constructor(
    private readonly folder: string,
    private readonly rejectedFolder: string,
    private readonly client: OpenF1Client,
    private readonly forced: boolean,
  ) {}

  /** A reply fetched after `newerThan`: the one that is waiting here, or a new one. */
  async fetch(target: string, newerThan: number, asking?: Asking): Promise<Reply> {
    const url = this.client.urlOf(target);
    const path = join(
      this.folder,
      `${target.split("?")[0]}-${createHash("sha256").update(url).digest("hex").slice(0, 24)}.json`,
    );
    const kept = await readJsonIfValid(receiptOf(path), receiptSchema);
    if (kept && kept.fetchedAt > newerThan && this.isUsable(kept)) {
      if (kept.answer !== "rows" || (await statIfPresent(path))?.size === kept.bytes) return { ...kept, url, path };
    }
    await makeFolder(this.folder);
    if (kept) await remove(receiptOf(path));
    try {
      const { answer, fit } = await this.client.download(target, path, asking);
      const bytes = answer === "rows" ? ((await statIfPresent(path))?.size ?? 0) : 0;
      const receipt = { answer, fit, target, fetchedAt: Date.now(), forced: this.forced, bytes };
      // Neither file is synced: what a power cut spoils fails its size or its parsing, and is asked for again.
      await writeUnsynced(receiptOf(path), JSON.stringify(receipt));
      return { ...receipt, url, path };
    } catch (error) {
      await remove(path);
      throw error;
    }
  }

  /** The replies to lists of sessions that are waiting here. */
  async waitingLists(): Promise<{ endpoint: EndpointName; listed: number[]; fetchedAt: number }[]> {
    const lists = [];
    for (const name of (await listFolder(this.folder)).filter((each) => each.endsWith(receiptOf("")))) {
      const receipt = await readJsonIfValid(join(this.folder, name), receiptSchema);
      // Left here, it would pass for a fresh reply once its date has come.
      if (receipt && isInFuture(receipt.fetchedAt)) await remove(join(this.folder, name));
      const [, endpoint, keys] = /^(\w+)\?((?:&?session_key=\d+)+)$/.exec(receipt?.target ?? "") ?? [];
      if (!receipt || !keys || !this.isUsable(receipt)) continue;
      const listed = [...keys.matchAll(/\d+/g)].map(Number);
      lists.push({ endpoint: endpoint as EndpointName, listed, fetchedAt: receipt.fetchedAt });
    }
    return lists;
  }

  private isUsable({ fetchedAt, forced }: z.infer<typeof receiptSchema>): boolean {
    return fetchedAt > Date.now() - KEEPS_FOR_MS && !isInFuture(fetchedAt) && (forced || !this.forced);
  }

  async remove({ path }: Reply): Promise<void> {
    await remove(receiptOf(path));
    await remove(path);
  }

  /** Where `reject` puts the reply. A later reply to the same request takes its place. */
  rejectedPath({ path }: Reply): string {
    return join(this.rejectedFolder, basename(path));
  }

  /** Keeps a reply that could not be published for someone to look at; the next run asks again. */
  async reject(reply: Reply): Promise<void> {
    await makeFolder(this.rejectedFolder);
    await remove(receiptOf(reply.path));
    await ifPresent(rename(reply.path, this.rejectedPath(reply)));
  }
}

function receiptOf(path: string): string {
  return `${path}.receipt`;
}
