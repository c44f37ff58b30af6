import { LakeError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";
import { Database } from "../../lake/duckdb/database.js";
import { leaseRelease } from "../../lake/read/reader-leases.js";
import { latestRelease, type Release } from "../../lake/read/releases.js";
import { Snapshot } from "../../lake/read/snapshot.js";
import { Layout } from "../../lake/store/layout.js";
import { type Manifest, readManifest } from "../../lake/store/manifest.js";

export interface Latest {
  /** The number alone would not tell a lake from one that has replaced it. */
  readonly id: string;
  readonly snapshot: Snapshot;
  readonly release: Release;
  readonly manifest: Manifest;
}

interface Kept {
  readonly id: string;
  readonly snapshot: Promise<Snapshot>;
  calls: number;
}

const KEPT_FOR_MS = 600_000;

/**
 * Gives each call the latest release. Calls that follow each other share what has been read of its logs and files.
 * Unlike a reader that stays open, it holds no release back from a vacuum between calls.
 */
export class LiveLake {
  private kept?: Kept;
  private readonly idleness = setTimeout(() => this.keep(undefined), KEPT_FOR_MS).unref();

  constructor(readonly settings: Settings) {}

  async withLatest<T>(work: (latest: Latest) => Promise<T>): Promise<T> {
    const { dir, env } = this.settings;
    // A new one each time, since a bucket's store remembers what it has read.
    const layout = new Layout(dir, env);
    const [manifest, release] = [await readManifest(layout), await latestRelease(layout)];
    if (!manifest || !release) {
      throw new LakeError(
        "The lake has no data yet. Ask the user to fill it with `f1lake run`, or to give `f1lake mcp` the lake's full path with --dir.",
      );
    }
    const id = `${release.release} ${release.run_id}`;
    const open = async (): Promise<Snapshot> => new Snapshot(await Database.open(), layout, release);
    const kept = this.kept?.id === id ? this.kept : { id, snapshot: open(), calls: 0 };
    kept.calls++;
    this.keep(kept);
    const endLease = leaseRelease(dir, release.release);
    try {
      return await work({ id, snapshot: await kept.snapshot, release, manifest });
    } finally {
      endLease();
      kept.calls--;
      this.closeIfUnused(kept);
      this.idleness.refresh();
    }
  }

  private keep(next: Kept | undefined): void {
    const last = this.kept;
    this.kept = next;
    if (last) this.closeIfUnused(last);
  }

  private closeIfUnused(kept: Kept): void {
    if (kept === this.kept || kept.calls > 0) return;
    const close = ({ db, layout }: Snapshot): Promise<void> => {
      db.close();
      return layout.store.close();
    };
    kept.snapshot.then(close).catch(() => undefined);
  }
}
