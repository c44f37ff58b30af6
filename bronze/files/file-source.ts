import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { LakeError, UsageError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { KaggleClient } from "../kaggle/client.js";
import { handleOf, isKaggleTarget, type KaggleDataSet, pageOf, parseDataSet } from "../kaggle/data-set.js";
import { SeenVersions } from "../kaggle/seen-versions.js";
import type { Intake, Source } from "../source.js";
import { type DataSet, importFiles } from "./import-files.js";
import type { ReadOptions } from "./read-options.js";

export const MAX_UNPACKED_BYTES = 50e9;

export interface FileSourceDeclaration {
  /** Lower-case letters, digits and underscores. */
  readonly name: string;
  readonly tables: readonly FileTable[];
  /** The Kaggle data set, as `owner/slug`, that `f1lake run` keeps up with. */
  readonly kaggle?: string;
  /** An environment variable that names another data set to keep up with, or `none`. */
  readonly kaggleVariable?: string;
  /** How to read what the files leave open, unless `f1lake import` is told otherwise. */
  readonly read?: Omit<ReadOptions, "table">;
  /** The most that one import may download or unpack. 50 GB by default. */
  readonly maxUnpackedBytes?: number;
}

/** Declares a source made of CSV, Excel, Parquet, JSON or SQLite files, on disk or on Kaggle. */
export function defineFileSource(declaration: FileSourceDeclaration): Source {
  return fileSource(declaration);
}

/** The same, with what only the built-in sources state. */
export function fileSource(declaration: FileSourceDeclaration, builtIn: Pick<DataSet, "mayOwn" | "ids"> = {}): Source {
  const { name, tables, kaggle, kaggleVariable, read = {}, maxUnpackedBytes = MAX_UNPACKED_BYTES } = declaration;
  if (!/^[a-z][a-z0-9_]*$/.test(name)) throw new UsageError(`Source "${name}": name it in lower-case snake_case.`);
  if (!Array.isArray(tables) || tables.length === 0 || tables.some((table) => !table?.fields)) {
    throw new UsageError(`Source ${name}: tables must list declarations made with defineFileTable.`);
  }
  if (kaggle) parseDataSet(kaggle);
  const dataSet: DataSet = { name, tables, maxUnpackedBytes, ...builtIn };

  async function poll(intake: Intake): Promise<void> {
    const chosen = (kaggleVariable && intake.settings.env[kaggleVariable]) || kaggle;
    if (!chosen || chosen === "none") return;
    const remote = parseDataSet(chosen);
    const isHeld = intake
      .loads()
      .some((load) => load.status === "held" && tables.some((table) => table.name === load.table_name));
    if (!(await importFromKaggle(intake, dataSet, remote, read, intake.force || (intake.acceptShrunk && isHeld)))) {
      throw new LakeError(`kaggle:${handleOf(remote)} has none of the files of ${name}. Choose another data set.`);
    }
  }

  return {
    name,
    tables,
    poll: kaggle || kaggleVariable ? poll : undefined,
    async import(intake: Intake, target: string, given: ReadOptions = {}): Promise<boolean> {
      const options = { ...read, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value)) };
      if (isKaggleTarget(target)) return importFromKaggle(intake, dataSet, parseDataSet(target), options, true);
      return (await importFiles(intake, dataSet, { path: localPath(target) }, options)) !== "nothing to read";
    },
  };
}

export function localPath(target: string): string {
  if (!existsSync(target)) {
    throw new UsageError(`There is no file or folder ${target}. Give a path, or a data set as kaggle:owner/slug.`);
  }
  const found = statSync(target);
  if (!found.isFile() && !found.isDirectory()) {
    throw new UsageError(`${target} is a pipe or a device, which cannot be read twice. Save it to a file first.`);
  }
  return resolve(target);
}

async function importFromKaggle(
  intake: Intake,
  dataSet: DataSet,
  remote: KaggleDataSet,
  options: ReadOptions,
  evenIfSeen: boolean,
): Promise<boolean> {
  const client = new KaggleClient(intake);
  const seen = new SeenVersions(intake, dataSet.name, dataSet.tables);
  const version = remote.version ?? (await client.currentVersion(remote));
  const label = `kaggle:${handleOf(remote)}`;
  if (!evenIfSeen && (await seen.has(remote, version))) {
    intake.log.debug(`${label} is still at version ${version}.`);
    return true;
  }
  intake.log.info(`Downloading version ${version} of ${label}.`);
  const path = intake.scratchPath("download");
  await client.download(remote, version, path, dataSet.maxUnpackedBytes);
  const copy = { path, remote: { label, url: pageOf(remote, version, intake.settings), version: String(version) } };
  const outcome = await importFiles(intake, dataSet, copy, options);
  if (outcome === "delivered" && options.table === undefined) await seen.add(remote, version);
  return outcome !== "nothing to read";
}
