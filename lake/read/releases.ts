import { z } from "zod";
import { UsageError } from "../../common/errors.js";
import { listFolder, readRecord } from "../store/durable-file.js";
import type { Layout } from "../store/layout.js";

const pinSchema = z.object({
  version: z.int().nonnegative(),
  rows: z.number(),
  /** A digest of the declaration that the table was last written with. */
  fingerprint: z.string().optional(),
  /** The pipeline no longer has the table. The pin stays so that its log can be continued. */
  retired: z.boolean().optional(),
});

const releaseSchema = z.object({
  release: z.int().positive(),
  published_at: z.iso.datetime(),
  command: z.string(),
  run_id: z.string(),
  changed: z.array(z.string()),
  tables: z.record(z.string().regex(/^(bronze|silver|gold)\.\w+$/), pinSchema),
});

export type Pin = z.infer<typeof pinSchema>;

/** The version of every table after one publication. */
export type Release = z.infer<typeof releaseSchema>;

export function tablesOf(release: Release | undefined): string[] {
  return Object.entries(release?.tables ?? {})
    .filter(([, pin]) => !pin.retired)
    .map(([name]) => name);
}

/** Oldest first. */
export async function releaseNumbers(layout: Layout): Promise<number[]> {
  return (await listFolder(layout.releases))
    .filter((name) => /^\d+\.json$/.test(name))
    .map((name) => parseInt(name, 10));
}

export function readRelease(layout: Layout, number: number): Promise<Release | undefined> {
  return readRecord(layout.release(number), releaseSchema);
}

export async function latestRelease(layout: Layout): Promise<Release | undefined> {
  const number = (await releaseNumbers(layout)).at(-1);
  return number === undefined ? undefined : readRelease(layout, number);
}

/** Oldest first. */
export async function allReleases(layout: Layout): Promise<Release[]> {
  const releases: Release[] = [];
  for (const number of await releaseNumbers(layout)) {
    const release = await readRelease(layout, number);
    if (release) releases.push(release);
  }
  return releases;
}

/** The release with this number, or the one that was current at this time. */
export async function findRelease(layout: Layout, numberOrTime: string): Promise<Release> {
  const found = /^\d+$/.test(numberOrTime)
    ? await readRelease(layout, Number(numberOrTime))
    : await releaseAt(layout, parseInstant(numberOrTime));
  if (found) return found;
  throw new UsageError(`The lake has no release for "${numberOrTime}". \`f1lake releases\` lists those it keeps.`);
}

async function releaseAt(layout: Layout, instant: number): Promise<Release | undefined> {
  for (const number of (await releaseNumbers(layout)).reverse()) {
    const release = await readRelease(layout, number);
    if (release && Date.parse(release.published_at) <= instant) return release;
  }
  return undefined;
}

/** A time without a zone is UTC, and a date alone means the end of that day. */
function parseInstant(text: string): number {
  const [, day = "", time = "23:59:59.999", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/.exec(text.trim()) ?? [];
  const instant = Date.parse(`${day}T${time}${zone}`);
  if (z.iso.date().safeParse(day).success && !Number.isNaN(instant)) return instant;
  throw new UsageError(`"${text}" is neither a release number nor a time. Write 12, 2025-07-06 or 2025-07-06T18:00Z.`);
}
