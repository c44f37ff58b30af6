import { dirname, join } from "node:path";
import { allOf } from "../../common/promises.js";
import { FolderStore } from "../folder/folder-store.js";
import { readBytes } from "../store/durable-file.js";
import type { BucketStore } from "./bucket-store.js";

/** Replies that wait to be published stay on the machine. Those that were rejected are for a person to read. */
const SHARED = /^_state\/(rejected\/)?[^/]+(?<!\.partial)$/;

/** Sources keep their bookkeeping in plain files under `_state`. A writer brings those here, and sends back its changes. */
export class SharedState {
  private readonly synced = new Map<string, Buffer | undefined>();
  /** Another writer changed these meanwhile, and its version stands. Losing ours costs a few repeated requests. */
  readonly conflicted = new Set<string>();
  private readonly folder: string;

  constructor(private readonly bucket: BucketStore) {
    this.folder = join(bucket.root, "_state");
  }

  async pull(): Promise<void> {
    for (const name of await this.bucket.fetchFolder(this.folder, () => true)) {
      this.synced.set(join(this.folder, name), await readBytes(join(this.folder, name)));
    }
  }

  async push(): Promise<void> {
    const paths = [...(await new FolderStore(this.bucket.root).walk(this.folder)).keys()];
    await allOf(paths.filter((path) => SHARED.test(this.bucket.nameOf(path))).map((path) => this.send(path)));
  }

  private async send(path: string): Promise<void> {
    const content = await readBytes(path);
    if (!content || this.conflicted.has(path) || this.synced.get(path)?.equals(content)) return;
    const isNew = !this.synced.has(path) && dirname(path) === this.folder;
    const isTaken = isNew && (await this.bucket.read(path));
    if (!isTaken && (await this.bucket.replace(path, content))) this.synced.set(path, content);
    else this.conflicted.add(path);
  }
}
