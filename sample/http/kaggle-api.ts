import { createHash } from "node:crypto";
import { historyFiles, recordedBy } from "../history/history.js";
import { remember } from "../lists.js";
import type { World } from "../world/world.js";
import { json, type Reply } from "./reply.js";
import { zipped } from "./zip.js";

const UNKNOWN = json(404, { code: 404, message: "Not found" });

/** Offers the fictional history under any data set's name. Version n is the history after its first n sessions. */
export class KaggleApi {
  readonly #archives = new Map<number, Promise<Buffer>>();

  constructor(
    private readonly world: World,
    private readonly origin: string,
  ) {}

  async answer(path: string, query: URLSearchParams, range: string | undefined, now: number): Promise<Reply> {
    const versions = recordedBy(this.world, now).map((session) => session.end);
    const [, action, ref] = /^\/api\/v1\/datasets\/(view|download)\/([^/]+\/[^/]+)$/.exec(path) ?? [];
    const stored = /^\/storage\/(\d+)\/archive\.zip$/.exec(path)?.[1];
    const version = Number(
      stored ?? query.get("dataset_version_number") ?? query.get("datasetVersionNumber") ?? versions.length,
    );
    const published = versions[version - 1];
    if (published === undefined) return UNKNOWN;
    if (action === "view") {
      const about = { title: "Fictional sample history", licenseName: "CC0: Public Domain" };
      return json(200, {
        ref,
        ...about,
        currentVersionNumber: version,
        lastUpdated: new Date(published).toISOString(),
      });
    }
    if (action)
      return { status: 302, headers: { location: `${this.origin}/storage/${version}/archive.zip` }, body: [] };
    if (!stored) return UNKNOWN;
    return download(
      await remember(this.#archives, version, () => zipped(historyFiles(this.world, published)), 1),
      range,
    );
  }
}

function download(archive: Buffer, range: string | undefined): Reply {
  const headers = {
    "content-type": "application/zip",
    "accept-ranges": "bytes",
    "x-goog-hash": `md5=${createHash("md5").update(archive).digest("base64")}`,
  };
  const from = /^bytes=(\d+)-$/.exec(range ?? "")?.[1];
  if (from === undefined) return { status: 200, headers, body: [archive] };
  if (Number(from) >= archive.length)
    return { status: 416, headers: { "content-range": `bytes */${archive.length}` }, body: [] };
  const part = { "content-range": `bytes ${from}-${archive.length - 1}/${archive.length}` };
  return { status: 206, headers: { ...headers, ...part }, body: [archive.subarray(Number(from))] };
}
