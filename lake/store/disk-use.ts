import { lstat, readdir, statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import type { BucketStore } from "../bucket/bucket-store.js";
import { ifPresent } from "./durable-file.js";
import type { Layout } from "./layout.js";

const LAYERS = ["bronze", "silver", "gold"];

export interface DiskUse {
  readonly bronze_bytes: number;
  readonly silver_bytes: number;
  readonly gold_bytes: number;
  readonly total_bytes: number;
  readonly free_bytes: number;
}

/** A layer may be a link to another disk. The free space is that of the fullest. */
export async function diskUse({ root, bucket }: Layout): Promise<DiskUse> {
  if (bucket) return bucketUse(bucket);
  const names = await readdir(root);
  const followed = (name: string): string => join(root, name) + (LAYERS.includes(name) ? sep : "");
  const sizes = await Promise.all(names.map((name) => bytesIn(followed(name))));
  const disks = await Promise.all(["", ...LAYERS].map((name) => ifPresent(statfs(join(root, name)))));
  const of = (name: string): number => sizes[names.indexOf(name)] ?? 0;
  return {
    bronze_bytes: of("bronze"),
    silver_bytes: of("silver"),
    gold_bytes: of("gold"),
    total_bytes: sizes.reduce((sum, bytes) => sum + bytes, 0),
    free_bytes: Math.min(...disks.map((disk) => (disk ? disk.bavail * disk.bsize : Infinity))),
  };
}

/** A bucket does not fill up, so the free space is that of the disk where its work is done. */
async function bucketUse(bucket: BucketStore): Promise<DiskUse> {
  const objects = [...(await bucket.objects.list("", true))];
  const under = (prefix: string): number =>
    objects.reduce((sum, [name, { bytes }]) => sum + (name.startsWith(prefix) ? bytes : 0), 0);
  const disk = await statfs(tmpdir());
  return {
    bronze_bytes: under("bronze/"),
    silver_bytes: under("silver/"),
    gold_bytes: under("gold/"),
    total_bytes: under(""),
    free_bytes: disk.bavail * disk.bsize,
  };
}

/** A running job may remove files while they are being counted. */
async function bytesIn(path: string): Promise<number> {
  const stats = await ifPresent(lstat(path));
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const sizes = await Promise.all(((await ifPresent(readdir(path))) ?? []).map((name) => bytesIn(join(path, name))));
  return sizes.reduce((sum, bytes) => sum + bytes, 0);
}
