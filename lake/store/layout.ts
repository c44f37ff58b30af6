import { join } from "node:path";
import { isBucket } from "../../common/location.js";
import type { Environment } from "../../common/settings.js";
import { BucketCommitter } from "../bucket/bucket-committer.js";
import { BucketStore } from "../bucket/bucket-store.js";
import { FolderCommitter } from "../folder/folder-committer.js";
import { FolderStore } from "../folder/folder-store.js";
import type { Committer } from "./committer.js";
import { nameWithin } from "./durable-file.js";
import type { Store } from "./store.js";

export interface StoreOptions {
  /** For the store's settings. The process's own by default. */
  readonly env?: Environment;
  /** Read the store's own bytes, whatever a cache has. */
  readonly ignoresCache?: boolean;
}

/** A lake's store, and where things are in it. Nothing stored holds these paths, so the lake can move. */
export class Layout {
  readonly store: Store;
  readonly committer: Committer;

  constructor(
    readonly location: string,
    env: Environment = process.env,
    { ignoresCache = false } = {},
  ) {
    const bucket = isBucket(location) ? new BucketStore(location, env, ignoresCache) : undefined;
    this.store = bucket ?? new FolderStore(location);
    this.committer = bucket ? new BucketCommitter(bucket) : new FolderCommitter(location);
  }

  get root(): string {
    return this.store.root;
  }

  get manifest(): string {
    return join(this.root, "lake.json");
  }

  get catalog(): string {
    return join(this.root, "f1.duckdb");
  }

  get releases(): string {
    return join(this.root, "_releases");
  }

  get inheritedHashes(): string {
    return join(this.releases, "format-1.hashes");
  }

  get spare(): string {
    return join(this.root, "_spare");
  }

  get spareManifest(): string {
    return join(this.spare, "lake.json");
  }

  get spareRelease(): string {
    return join(this.spare, "release.json");
  }

  get spareBronze(): string {
    return join(this.spare, "bronze.json");
  }

  get staging(): string {
    return join(this.root, "_staging");
  }

  get ops(): string {
    return join(this.root, "_ops");
  }

  nameOf(path: string): string {
    return nameWithin(this.root, path);
  }

  /** Where a file goes that has no place in the lake any more, and may hold what is nowhere else. */
  aside(name: string): string {
    return join(this.root, "_aside", name);
  }

  state(name: string): string {
    return join(this.root, "_state", name);
  }

  release(number: number): string {
    return join(this.releases, `${String(number).padStart(10, "0")}.json`);
  }

  table(name: string): string {
    return join(this.root, ...name.split("."));
  }

  dataFile(table: string, name: string): string {
    return join(this.table(table), name);
  }

  pointer(table: string): string {
    return join(this.log(table), "_last_checkpoint");
  }

  log(table: string): string {
    return join(this.table(table), "_delta_log");
  }

  logEntry(table: string, version: number): string {
    return join(this.log(table), `${String(version).padStart(20, "0")}.json`);
  }

  checkpoint(table: string, version: number): string {
    return join(this.log(table), `${String(version).padStart(20, "0")}.checkpoint.parquet`);
  }
}
