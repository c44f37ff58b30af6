import { join } from "node:path";
import type { Logger } from "pino";
import { messageOf, UsageError } from "../../common/errors.js";
import { allOf } from "../../common/promises.js";
import { Database } from "../duckdb/database.js";
import { latestRelease, type Release } from "../read/releases.js";
import { Snapshot } from "../read/snapshot.js";
import { withAddresses } from "../store/addresses.js";
import { removeFolder } from "../store/durable-file.js";
import { Layout, type StoreOptions } from "../store/layout.js";
import { FORMAT_VERSION, type Manifest, readManifest, writeManifest } from "../store/manifest.js";
import { Staging } from "../store/staging.js";
import { refreshCatalog } from "./catalog.js";
import { type Author, commit } from "./commit.js";
import { Draft } from "./draft.js";
import { adoptTables, recordInheritedHashes } from "./migration.js";
import { requireBronzeFolder, restoreFromSpares } from "./spare-copies.js";

export interface WriterOptions extends StoreOptions {
  readonly author: Author;
  readonly memory?: string;
  /** Is told of repairs and of a migration. */
  readonly log?: Pick<Logger, "info" | "warn">;
  /** What the manifest should say, given what it says now. Throws to refuse the lake. */
  readonly claim: (
    existing: Manifest | undefined,
  ) => Pick<Manifest, "pipeline" | "pipeline_paths" | "name_columns" | "sample">;
}

/** The lake as its writer has it, with whatever a crash left finished or discarded. */
export class LakeWriter {
  private constructor(
    public snapshot: Snapshot,
    /** Lasts as long as the writer. */
    readonly scratch: Staging,
    readonly recovered: boolean,
    private readonly manifest: Manifest,
    private readonly options: WriterOptions,
  ) {}

  static async open(root: string, options: WriterOptions): Promise<LakeWriter> {
    const { author, memory, claim, log } = options;
    const layout = new Layout(root, options.env, options);
    layout.store.readAhead([layout.spareManifest]);
    if (!(await readManifest(layout))) await refuseForeignTables(layout);
    const db = await Database.open({ memory, spillDir: join(layout.staging, "spill") });
    try {
      await layout.committer.open(db, author.command);
      const written = await readManifest(layout);
      if (written?.copying) {
        throw new UsageError(`A copy into ${root} is unfinished. Repeat the \`f1lake copy\` that began it.`);
      }
      const { release, recovered } = await recover(layout);
      // A first command that failed, with the wrong pipeline say, has no claim on the folder.
      const existing = release && written;
      const manifest = { ...existing, ...claim(existing), format_version: FORMAT_VERSION };
      await removeFolder(layout.staging);
      if (release && existing?.format_version === 1) {
        log?.info(`Moving the lake to format ${FORMAT_VERSION}. This reads every file once.`);
        await recordInheritedHashes(db, layout, release);
        manifest.migrated_from = 1;
      }
      await writeManifest(layout, manifest);
      // Only now, since `_staging` without lake.json would make the folder look like somebody else's.
      const scratch = await Staging.create(layout.staging);
      const writer = new LakeWriter(new Snapshot(db, layout, release), scratch, recovered, manifest, options);
      for (const path of await restoreFromSpares(writer.snapshot))
        log?.warn(`Restored ${withAddresses(path)} from its spare copy.`);
      await writer.finishMigration();
      return writer;
    } catch (error) {
      await closeLake(db, layout, log);
      throw error;
    }
  }

  get layout(): Layout {
    return this.snapshot.layout;
  }

  get db(): Database {
    return this.snapshot.db;
  }

  /** Lends `work` a draft of the next release. Nothing of it is published unless `work` commits it. */
  async withDraft<T>(work: (draft: Draft) => Promise<T>): Promise<T> {
    if (await this.layout.committer.recover(this.snapshot.release?.release ?? 0)) {
      this.snapshot = new Snapshot(this.db, this.layout, await latestRelease(this.layout));
    }
    const draft = new Draft(this.snapshot, await Staging.create(this.layout.staging));
    return this.db.threads.withoutSwitching(() => work(draft)).finally(() => this.discardUnlessPending(draft.staging));
  }

  /** Returns the new release, unless the draft changes nothing. */
  async commit(draft: Draft, author = this.options.author): Promise<Release | undefined> {
    this.snapshot = await commit(draft, author);
    return this.snapshot === draft.base ? undefined : this.snapshot.release;
  }

  /** Publishes what `edit` stages as one release, or nothing if it throws. */
  transact(edit: (draft: Draft) => Promise<void>, author?: Author): Promise<Release | undefined> {
    return this.withDraft((draft) => edit(draft).then(() => this.commit(draft, author)));
  }

  async refreshCatalog(): Promise<void> {
    const notice = await refreshCatalog(this.snapshot, this.scratch, this.manifest);
    if (notice) this.options.log?.warn(notice);
  }

  async close(): Promise<void> {
    await this.discardUnlessPending(this.scratch).finally(() => closeLake(this.db, this.layout, this.options.log));
  }

  /** The lake works without this release, so a full disk does not keep `vacuum` out. */
  private async finishMigration(): Promise<void> {
    if (Object.values(this.snapshot.release?.tables ?? {}).every(({ digest }) => digest)) return;
    await this.transact(adoptTables, { ...this.options.author, command: "migrate" }).catch((error: unknown) =>
      this.options.log?.warn(`The next run will finish moving the lake to its new format: ${messageOf(error)}`),
    );
  }

  /** A commit that was cut short, by a full disk say, still needs its staged files. */
  private async discardUnlessPending(staging: Staging): Promise<void> {
    if (!(await this.layout.committer.needsStaging())) await staging.discard();
  }
}

/** Finishes what interrupted writers left, and returns the release that is then the latest. */
async function recover(layout: Layout): Promise<{ release: Release | undefined; recovered: boolean }> {
  for (let recovered = false; ; recovered = true) {
    const release = await latestRelease(layout);
    await requireBronzeFolder(layout, release);
    if (!(await layout.committer.recover(release?.release ?? 0))) return { release, recovered };
  }
}

/** Ends what `committer.open` began. */
export async function closeLake(db: Database, { committer, store }: Layout, log?: WriterOptions["log"]): Promise<void> {
  await committer.close(log).finally(() => {
    db.close();
    return store.close();
  });
}

/** Upkeep deletes files under these names, so they must not be somebody else's. */
export async function refuseForeignTables(layout: Layout): Promise<void> {
  const folders = ["_staging", "bronze", "gold", "silver"];
  const isThere = await allOf(folders.map((name) => layout.store.hasFolder(join(layout.root, name))));
  const taken = folders.filter((_, at) => isThere[at]);
  if (await layout.store.stat(layout.catalog)) taken.push("f1.duckdb");
  if (taken.length === 0 || (await layout.store.stat(layout.manifest))) return;
  throw new UsageError(
    `${layout.location} holds ${taken.join(", ")} but no lake.json, so it is not a lake that f1lake made. ` +
      "Choose another folder with --dir, or restore lake.json from a backup.",
  );
}
