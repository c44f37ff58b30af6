import { lstat, readdir, statfs } from "node:fs/promises";
import { join, sep } from "node:path";
import { ifPresent } from "../store/durable-file.js";
import type { DiskUse } from "../store/store.js";

const LAYERS = ["bronze", "silver", "gold"];

/** A layer may be a link to another disk. The free space is that of the fullest. */
export async function diskUse(root: string): Promise<DiskUse> {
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

/** A running job may remove files while they are being counted. */
async function bytesIn(path: string): Promise<number> {
  const stats = await ifPresent(lstat(path));
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const sizes = await Promise.all(((await ifPresent(readdir(path))) ?? []).map((name) => bytesIn(join(path, name))));
  return sizes.reduce((sum, bytes) => sum + bytes, 0);
}
