import { dirname, join } from "node:path";
import { readBytes } from "../store/durable-file.js";
import { folderStore } from "../store/folder-store.js";
import type { BucketStore } from "./bucket-store.js";
import { LostRace } from "./faults.js";
import { allOf } from "./objects.js";

/** Replies that wait to be published stay on the machine. Those that were rejected are for a person to read. */
const SHARED = /^_state\/(rejected\/)?[^/]+(?<!\.partial)$/;

/** Sources keep their bookkeeping in plain files under `_state`. A writer brings those here, and sends back its changes. */
export class SharedState {
  private readonly synced = new Map<string, Buffer | undefined>();
  /** Another writer changed these meanwhile, and its version stands. Losing ours costs a few repeated requests. */
  private readonly yielded = new Set<string>();
  private readonly folder: string;

  constructor(private readonly bucket: BucketStore) {
    this.folder = join(bucket.folder.path, "_state");
  }

  async pull(): Promise<void> {
    for (const name of await this.bucket.fetchFolder(this.folder, () => true)) {
      this.synced.set(join(this.folder, name), await readBytes(join(this.folder, name)));
    }
  }

  async push(): Promise<void> {
    const paths = [...(await folderStore.walk(this.folder)).keys()];
    await allOf(paths.filter((path) => SHARED.test(this.bucket.nameOf(path))).map((path) => this.send(path)));
  }

  private async send(path: string): Promise<void> {
    const content = await readBytes(path);
    if (!content || this.yielded.has(path) || this.synced.get(path)?.equals(content)) return;
    try {
      const isNew = !this.synced.has(path) && dirname(path) === this.folder;
      if (isNew && (await this.bucket.read(path))) throw new LostRace(this.bucket.location);
      await this.bucket.write(path, content);
      this.synced.set(path, content);
    } catch (error) {
      if (!(error instanceof LostRace)) throw error;
      this.yielded.add(path);
    }
  }
}
