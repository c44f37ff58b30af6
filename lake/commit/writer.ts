import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "../../common/errors.js";
import { Database } from "../duckdb/database.js";
import { latestRelease } from "../read/releases.js";
import { Snapshot } from "../read/snapshot.js";
import { exists, listFolder } from "../store/durable-file.js";
import { Layout } from "../store/layout.js";
import { lockLake } from "../store/lock.js";
import { FORMAT_VERSION, type Manifest, readManifest, writeManifest } from "../store/manifest.js";
import { Staging } from "../store/staging.js";
import { refreshCatalog } from "./catalog.js";
import { type Author, commit } from "./commit.js";
import { Draft } from "./draft.js";
import { finishPendingCommit } from "./pending-commit.js";

export interface WriterOptions {
  readonly author: Author;
  readonly memory?: string;
  /** What the manifest should say, given what it says now. Throws to refuse the lake. */
  readonly claim: (
    existing: Manifest | undefined,
  ) => Pick<Manifest, "pipeline" | "pipeline_paths" | "name_columns" | "sample">;
}

/** The lake under the writer's lock, with whatever a crash left finished or discarded. */
export class LakeWriter {
  private constructor(
    public snapshot: Snapshot,
    /** Lasts as long as the writer. */
    readonly scratch: Staging,
    readonly recovered: boolean,
    private readonly manifest: Manifest,
    private readonly author: Author,
    private readonly unlock: () => Promise<void>,
  ) {}

  static async open(root: string, { author, memory, claim }: WriterOptions): Promise<LakeWriter> {
    const layout = new Layout(root);
    if (!(await readManifest(layout))) await refuseForeignTables(layout);
    await mkdir(root, { recursive: true });
    const unlock = await lockLake(layout, author.command);
    try {
      const written = await readManifest(layout);
      const recovered = await finishPendingCommit(layout);
      const release = await latestRelease(layout);
      // A first command that failed, with the wrong pipeline say, has no claim on the folder.
      const existing = release && written;
      const manifest = { format_version: FORMAT_VERSION, ...existing, ...claim(existing) };
      if (JSON.stringify(manifest) !== JSON.stringify(written)) await writeManifest(layout, manifest);
      await rm(layout.staging, { recursive: true, force: true });
      const scratch = await Staging.create(layout.staging);
      const db = await Database.open({ memory, spillDir: join(scratch.folder, "spill") });
      return new LakeWriter(new Snapshot(db, layout, release), scratch, recovered, manifest, author, unlock);
    } catch (error) {
      await unlock();
      throw error;
    }
  }

  get layout(): Layout {
    return this.snapshot.layout;
  }

  get db(): Database {
    return this.snapshot.db;
  }

  /** Publishes what `edit` stages as one release, or nothing if it throws. Returns whether there is a new release. */
  async transact(edit: (draft: Draft) => Promise<void>): Promise<boolean> {
    if (await finishPendingCommit(this.layout)) {
      this.snapshot = new Snapshot(this.db, this.layout, await latestRelease(this.layout));
    }
    const before = this.snapshot;
    const draft = new Draft(before, await Staging.create(this.layout.staging));
    try {
      await edit(draft);
      this.snapshot = await commit(draft, this.author);
      return this.snapshot !== before;
    } finally {
      await this.discardUnlessPending(draft.staging);
    }
  }

  refreshCatalog(): Promise<void> {
    return refreshCatalog(this.snapshot, this.scratch, this.manifest);
  }

  async close(): Promise<void> {
    this.db.close();
    await this.discardUnlessPending(this.scratch).finally(this.unlock);
  }

  /** A commit that was cut short, by a full disk say, still needs its staged files. */
  private async discardUnlessPending(staging: Staging): Promise<void> {
    if (!(await exists(this.layout.pendingCommit))) await staging.discard();
  }
}

/** Upkeep deletes files under these names, so they must not be somebody else's. */
async function refuseForeignTables(layout: Layout): Promise<void> {
  const taken = (await listFolder(layout.root)).filter((name) =>
    /^(bronze|silver|gold|_staging|f1\.duckdb)$/.test(name),
  );
  if (taken.length === 0 || (await exists(layout.manifest))) return;
  throw new UsageError(
    `${layout.root} holds ${taken.join(", ")} but no lake.json, so it is not a lake that f1lake made. ` +
      "Choose another folder with --dir, or restore lake.json from a backup.",
  );
}
