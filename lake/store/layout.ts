import { join } from "node:path";

/** Where things are inside a lake. Nothing stored holds these paths, so the folder can move. */
export class Layout {
  constructor(readonly root: string) {}

  get manifest(): string {
    return join(this.root, "lake.json");
  }

  get catalog(): string {
    return join(this.root, "f1.duckdb");
  }

  get releases(): string {
    return join(this.root, "_releases");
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

  state(name: string): string {
    return join(this.root, "_state", name);
  }

  release(number: number): string {
    return join(this.releases, `${String(number).padStart(10, "0")}.json`);
  }

  table(name: string): string {
    return join(this.root, ...name.split("."));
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
