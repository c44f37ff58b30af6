import { createHash } from "node:crypto";
import { f1dbFiles, releasesBy } from "../f1db/release.js";
import { remember } from "../lists.js";
import type { World } from "../world/world.js";
import { NOT_FOUND, type Reply } from "./reply.js";
import { zipped } from "./zip.js";

const ARCHIVE = "f1db-csv.zip";
const CHECKSUMS = "checksums_sha256.txt";

/** Offers the fictional F1DB under `repositoryUrl`, as GitHub offers a repository's releases. */
export class F1dbReleases {
  readonly #archives = new Map<string, Promise<Buffer>>();

  constructor(
    private readonly world: World,
    private readonly repositoryUrl: string,
  ) {}

  async answer(path: string, now: number): Promise<Reply> {
    const releases = releasesBy(this.world, now);
    const latest = releases.at(-1);
    if (latest && path.endsWith("/releases/latest")) {
      return { status: 302, headers: { location: `${this.repositoryUrl}/releases/tag/${latest.version}` }, body: [] };
    }
    const [, wanted, asset] = /\/releases\/download\/([^/]+)\/([^/]+)$/.exec(path) ?? [];
    const release = releases.find(({ version }) => version === wanted);
    if (!release || (asset !== ARCHIVE && asset !== CHECKSUMS)) return NOT_FOUND;
    const archive = await remember(this.#archives, release.version, () => zipped(f1dbFiles(this.world, release.at)), 1);
    const body =
      asset === ARCHIVE ? archive : Buffer.from(`${createHash("sha256").update(archive).digest("hex")}  ${ARCHIVE}\n`);
    return { status: 200, headers: { "content-type": "application/octet-stream" }, body: [body] };
  }
}
