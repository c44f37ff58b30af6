import { isInFuture } from "../../common/clock.js";
import { LakeError, TryLaterError, UsageError } from "../../common/errors.js";
import { importFiles } from "../files/import-files.js";
import type { LoadStatus } from "../landing/ledger.js";
import type { Intake } from "../source.js";
import { F1DB_RELEASE } from "./archive.js";
import { type Archive, F1dbClient } from "./client.js";
import { type Memory, recall, remember } from "./memory.js";
import { F1DB_SETTINGS } from "./settings.js";

/** The cause may have been this machine's, such as a full disk. */
const REFUSAL_HOLDS_MS = 24 * 3_600_000;

/** `f1lake run`. F1DB is an addition, so the run does not fail for being without it. */
export async function followReleases(intake: Intake): Promise<void> {
  const { repositoryUrl } = F1DB_SETTINGS.read(intake.settings.env);
  const memory = await recall(intake);
  if (!repositoryUrl) {
    if (memory.isOff) return;
    intake.log.warn("F1DB is turned off, so the record book is not kept up. To turn it on, unset F1LAKE_F1DB_URL.");
    return remember(intake, { ...memory, isOff: true });
  }
  if (memory.isOff) await remember(intake, { ...memory, isOff: false });
  const client = new F1dbClient(intake, repositoryUrl);
  try {
    // The next run is this request's retry.
    const version = await client.latestVersion(0);
    const wantsHeld = intake.acceptShrunk && loadsWith(intake, "held") !== "";
    if (version === memory.read?.version && !intake.force && !wantsHeld) return;
    await importRelease(intake, client, version, { ...memory, isOff: false });
  } catch (error) {
    if (!(error instanceof TryLaterError)) throw error;
    intake.log.warn(`${error.message} The run goes on without it.`);
  }
}

/** `f1lake import f1db`. It also undoes a rollback, or the import of another release. */
export async function importLatest(intake: Intake): Promise<void> {
  const { repositoryUrl } = F1DB_SETTINGS.read(intake.settings.env);
  if (!repositoryUrl)
    throw new UsageError("F1DB is turned off. Unset F1LAKE_F1DB_URL, or import an archive from disk.");
  const client = new F1dbClient(intake, repositoryUrl);
  const version = await client.latestVersion(3);
  const { read } = await recall(intake);
  if (version === read?.version && read.loads === loadsWith(intake, "current") && loadsWith(intake, "held") === "") {
    return intake.log.info(`The lake has F1DB ${version}, the latest release.`);
  }
  await importRelease(intake, client, version, { read });
}

async function importRelease(intake: Intake, client: F1dbClient, version: string, memory: Memory): Promise<void> {
  const checksums = await client.checksums(version);
  const { refused } = memory;
  const isRecent = refused && !isInFuture(refused.at) && Date.now() - refused.at < REFUSAL_HOLDS_MS;
  if (isRecent && [...checksums.values()].includes(refused.sha256)) throw notTaken(refused.error);
  intake.log.info(`Downloading F1DB ${version}.`);
  const path = intake.scratchPath("download");
  const archive = await client.download(version, path);
  const label = `F1DB ${version} (${archive.name})`;
  verify(intake, label, archive, checksums.get(archive.name));
  try {
    const outcome = await importFiles(intake, F1DB_RELEASE, { path, remote: { label, url: archive.url, version } }, {});
    if (outcome === "nothing to read") throw new LakeError(`${label} is not an archive of F1DB's CSV files.`);
    if (outcome === "failed") throw new LakeError(`${label} failed the lake's checks.`);
  } catch (error) {
    if (!(error instanceof LakeError) || error instanceof TryLaterError || intake.signal.aborted) throw error;
    await remember(intake, { ...memory, refused: { sha256: archive.sha256, error: error.message, at: Date.now() } });
    throw notTaken(error.message);
  }
  await remember(intake, { read: { version, loads: loadsWith(intake, "current") } });
}

function verify({ log }: Intake, label: string, { sha256 }: Archive, listed: string | undefined): void {
  if (listed === undefined) log.info(`${label} has no published digest, so none is checked.`);
  else if (listed !== sha256) throw notTaken(`${label} does not match its published SHA-256 digest.`);
}

function notTaken(problem: string): LakeError {
  return new LakeError(
    `${problem} The lake keeps the F1DB that it had. \`f1lake import f1db\` tries again, and F1LAKE_F1DB_URL=none turns F1DB off.`,
  );
}

function loadsWith(intake: Intake, status: LoadStatus): string {
  const isF1db = (name: string): boolean => F1DB_RELEASE.tables.some((table) => table.name === name);
  const loads = intake.loads().filter((load) => load.status === status && isF1db(load.table_name));
  return loads.map((load) => load.load_id).join();
}
