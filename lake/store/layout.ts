import { join, relative, sep } from "node:path";
import { isBucket } from "../../common/location.js";
import type { Environment } from "../../common/settings.js";
import { BucketStore } from "../bucket/bucket-store.js";
import { folderStore } from "./folder-store.js";
import type { Store } from "./store.js";

/** Where things are inside a lake. Nothing stored holds these paths, so the folder can move. */
export class Layout {
  /** The lake's folder, or the working folder that stands for its bucket. */
  readonly root: string;
  readonly store: Store;
  /** The same store, if it is a bucket. */
  readonly bucket: BucketStore | undefined;

  constructor(
    readonly location: string,
    env: Environment = process.env,
  ) {
    this.bucket = isBucket(location) ? new BucketStore(location, env) : undefined;
    this.store = this.bucket ?? folderStore;
    this.root = this.bucket?.folder.path ?? location;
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

  get pendingCommit(): string {
    return join(this.staging, "commit.json");
  }

  get ops(): string {
    return join(this.root, "_ops");
  }

  /** How a stored record refers to a file: the same wherever the lake is, and on any system. */
  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, "/");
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
