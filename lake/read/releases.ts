import * as z from "zod";
import { UsageError } from "../../common/errors.js";
import { dataFileSchema } from "../delta/table-state.js";
import { DamageError, missingFile, orDamage } from "../store/damage.js";
import { parseJson } from "../store/durable-file.js";
import { readVerified } from "../store/inherited-hashes.js";
import type { Layout } from "../store/layout.js";
import { parseIfIntact, readIfIntact } from "../store/seal.js";
import { placeInTime } from "./release-times.js";

const DAY_MS = 24 * 3_600_000;

const givenUpSchema = z.object({
  files: z.array(dataFileSchema),
  loads: z.array(z.looseObject({ load_id: z.string() })),
});

/** Damaged Bronze files, and the ledger's rows for what they held, so that a restored file can be taken back. */
export type GivenUp = z.infer<typeof givenUpSchema>;

const pinSchema = z.object({
  version: z.int().nonnegative(),
  rows: z.number(),
  /** A digest of the declaration that the table was last written with. */
  fingerprint: z.string().optional(),
  /** The pipeline no longer has the table. The pin stays so that its log can be continued. */
  retired: z.boolean().optional(),
  /** Of the table's columns and files. Format 1 has none. */
  digest: z.string().optional(),
  /** The version that left damage behind. Earlier ones may not be readable. */
  mended_at: z.int().optional(),
  given_up: givenUpSchema.optional(),
  /** Of the version's log entry. It tells a cache one lake's version from another's. */
  entry: z.string().optional(),
});

const stalenessSchema = z.object({
  reason: z.string(),
  /** A digest of the attempt that failed. Absent if the table could not even be tried. */
  attempt: z.string().optional(),
});

export type Staleness = z.infer<typeof stalenessSchema>;

const releaseSchema = z.object({
  release: z.int().positive(),
  published_at: z.iso.datetime(),
  command: z.string(),
  run_id: z.string(),
  changed: z.array(z.string()),
  tables: z.record(z.string().regex(/^(bronze|silver|gold)\.\w+$/), pinSchema),
  /** Users' tables that could not be brought up to date, and keep the rows that they had. */
  stale: z.record(z.string(), stalenessSchema).optional(),
});

export type Pin = z.infer<typeof pinSchema>;

/** The version of every table after one publication. */
export type Release = z.infer<typeof releaseSchema>;

export function tablesOf(release: Release | undefined): string[] {
  return Object.entries(release?.tables ?? {})
    .filter(([, pin]) => !pin.retired)
    .map(([name]) => name);
}

/** Why a table is stale that has no fault of its own. */
export function readsStale(input: string): string {
  return `It reads ${input}, which is stale.`;
}

/** A sentence or two for each of these tables that is stale. */
export function describeStale(
  release: Release | undefined,
  tables: readonly string[] = Object.keys(release?.stale ?? {}),
): string[] {
  return tables.flatMap((table) => {
    const reason = release?.stale?.[table]?.reason;
    return reason ? `${table} is stale. ${reason}` : [];
  });
}

/** Oldest first. */
export async function releaseNumbers(layout: Layout): Promise<number[]> {
  return (await layout.store.list(layout.releases))
    .filter((name) => /^\d+\.json$/.test(name))
    .map((name) => parseInt(name, 10));
}

async function readRelease(layout: Layout, number: number): Promise<Release> {
  const path = layout.release(number);
  const release = parseJson(String(await readVerified(layout, path)), releaseSchema);
  if (release?.release !== number) throw new DamageError(path);
  return release;
}

/** The release that the spare copy holds, or 0. It shows when the latest release's own file is gone. */
export async function spareReleaseNumber(layout: Layout): Promise<number> {
  return Number(/^\{"release":(\d+)/.exec(String(await readIfIntact(layout.spareRelease, layout.store)))?.[1] ?? 0);
}

/** From the spare copy, if the release's own file is damaged or gone. */
export async function latestRelease(layout: Layout): Promise<Release | undefined> {
  layout.store.readAhead([layout.spareRelease]);
  const listed = (await releaseNumbers(layout)).at(-1) ?? 0;
  const number = Math.max(await spareReleaseNumber(layout), listed);
  if (number === 0) return undefined;
  const own = await orDamage(readRelease(layout, number));
  if (!(own instanceof DamageError)) return own;
  const spare = await parseIfIntact(layout.spareRelease, releaseSchema, layout.store);
  if (spare && spare.release >= number) return spare;
  throw own;
}

export interface History {
  /** Those that are whole, oldest first. */
  readonly releases: readonly Release[];
  readonly damage: readonly DamageError[];
}

/** The releases that the lake keeps, up to `latest`. Their numbers have no gaps, so a missing one shows. */
export async function readHistory(layout: Layout, latest: Release): Promise<History> {
  const releases: Release[] = [];
  const damage: DamageError[] = [];
  const numbers = await releaseNumbers(layout);
  layout.store.readAhead(numbers.map((number) => layout.release(number)));
  const oldest = Math.min(numbers[0] ?? Infinity, latest.release);
  for (let number = oldest; number <= latest.release; number++) {
    const found = await orDamage(readRelease(layout, number));
    if (found instanceof DamageError) damage.push(found);
    else if (number < latest.release) releases.push(found);
  }
  return { releases: [...releases, latest], damage };
}

/** Throws unless the file of every kept release is whole. It is quicker than `readHistory`, as it parses none. */
export async function verifyReleases(layout: Layout, { release: known }: Release): Promise<void> {
  const numbers = await releaseNumbers(layout);
  layout.store.readAhead(numbers.map((number) => layout.release(number)));
  for (let number = numbers[0] ?? known; number <= Math.max(known, numbers.at(-1) ?? 0); number++) {
    const found = await orDamage(readVerified(layout, layout.release(number)));
    // A vacuum may have taken it since it was listed.
    if (found instanceof DamageError && ((await releaseNumbers(layout))[0] ?? 0) <= number) throw found;
  }
}

/** The release with this number, or the one that was current at this time. */
export async function findRelease(layout: Layout, numberOrTime: string): Promise<Release> {
  const found = /^\d+$/.test(numberOrTime)
    ? await releaseNumbered(layout, Number(numberOrTime))
    : await releaseAt(layout, parseInstant(numberOrTime));
  if (found) return found;
  const [oldest = 1] = await releaseNumbers(layout);
  const isEarlier = Number.isNaN(Number(numberOrTime)) || (Number(numberOrTime) > 0 && Number(numberOrTime) < oldest);
  const cause = oldest > 1 && isEarlier ? ` \`f1lake vacuum\` has removed the releases before ${oldest}.` : "";
  throw new UsageError(
    `The lake has no release for "${numberOrTime}".${cause} \`f1lake releases\` lists those it keeps.`,
  );
}

async function releaseNumbered(layout: Layout, number: number): Promise<Release | undefined> {
  const latest = number === (await spareReleaseNumber(layout)) ? await latestRelease(layout) : undefined;
  if (latest?.release === number) return latest;
  return (await layout.store.stat(layout.release(number))) ? readRelease(layout, number) : undefined;
}

async function releaseAt(layout: Layout, instant: number): Promise<Release | undefined> {
  const latest = await latestRelease(layout);
  if (!latest) return undefined;
  const { releases, damage } = await readHistory(layout, latest);
  // To someone who asks about the days ahead, a release that is dated ahead is no mistake.
  const spans = placeInTime(timesOf(releases), instant > Date.now() + DAY_MS ? Infinity : Date.now());
  const at = spans.findLastIndex(
    (span) => ([span.latest, span.earliest].find(Number.isFinite) ?? Date.now()) <= instant,
  );
  const [found, next] = [releases[at], releases[at + 1]];
  if (found && next && next.release > found.release + 1) {
    const path = layout.release(found.release + 1);
    throw damage.find((each) => each.path === path) ?? missingFile(path);
  }
  return found;
}

export function timesOf(releases: readonly Release[]): number[] {
  return releases.map(({ published_at }) => Date.parse(published_at));
}

/** A time without a zone is UTC, and a date alone means the end of that day. */
function parseInstant(text: string): number {
  const [, day = "", time = "23:59:59.999", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/.exec(text.trim()) ?? [];
  const instant = Date.parse(`${day}T${time}${zone}`);
  if (z.iso.date().safeParse(day).success && !Number.isNaN(instant)) return instant;
  throw new UsageError(`"${text}" is neither a release number nor a time. Write 12, 2025-07-06 or 2025-07-06T18:00Z.`);
}
