import { createHash } from "node:crypto";
import { mkdir, readFile, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { codeOf, UsageError } from "../common/errors.js";
import { isBucket } from "../common/location.js";
import { ifPresent, listFolder, replaceFile } from "../lake/store/durable-file.js";
import { GENERATOR_TAG } from "./index-page.js";

const ASSETS = "f1lake-assets";
const ASSET_NAME = /^[a-z0-9-]+\.([0-9a-f]{16})\.(?:js|css|txt)(\.[0-9a-f-]{36}\.partial)?$/;
const LAKE_ENTRY = /^(bronze|silver|gold|lake\.json|f1\.duckdb|_.*)$/i;

/**
 * The folder that a report goes to. Assets are named after their content and index.html is replaced last, so a
 * reader, a web cache or a crash meets the old report or the new, never a mix.
 */
export class OutputFolder {
  private readonly written = new Set<string>();
  private readonly openedAt = Date.now();

  private constructor(
    readonly path: string,
    /** The earlier report's index.html. */
    readonly earlierIndex: string | undefined,
  ) {}

  /** Refuses a folder where a report would do harm. It writes nothing. */
  static async open(given: string, lake: string): Promise<OutputFolder> {
    if (isBucket(given))
      throw new UsageError(`A report is written to a folder, not to ${given}. Upload it from there.`);
    const path = resolve(given);
    try {
      const fromLake = relative(await realLocation(lake), await realLocation(path));
      if (!isAbsolute(fromLake) && (fromLake === "" || LAKE_ENTRY.test(fromLake.split(sep)[0] ?? ""))) {
        throw new UsageError(
          `${given} belongs to the lake, which a report may not change. Choose another folder, such as ${join(lake, "report")}.`,
        );
      }
      const index = await ifPresent(readFile(join(path, "index.html"), "utf8"));
      if (index !== undefined && !index.includes(GENERATOR_TAG)) {
        throw new UsageError(`${given} holds an index.html that is not a report's. Move it, or choose another folder.`);
      }
      return new OutputFolder(path, index);
    } catch (error) {
      if (codeOf(error) !== "ENOTDIR") throw error;
      throw new UsageError(`${given} is a file, or lies inside one. Name a folder for the report.`);
    }
  }

  get index(): string {
    return join(this.path, "index.html");
  }

  /** Returns the asset's address from index.html. A file that is already right is left alone. */
  async add(name: string, extension: "js" | "css" | "txt", content: string): Promise<string> {
    const file = `${name}.${digest(content)}.${extension}`;
    const path = join(this.path, ASSETS, file);
    this.written.add(file);
    if ((await ifPresent(readFile(path, "utf8"))) !== content) await replaceFile(path, content);
    return `${ASSETS}/${file}`;
  }

  async publish(html: string): Promise<void> {
    await mkdir(this.path, { recursive: true });
    await replaceFile(this.index, html);
    for (const file of await listFolder(join(this.path, ASSETS))) {
      if (await this.isLeftOver(file)) await rm(join(this.path, ASSETS, file), { force: true });
    }
  }

  /** Only a file whose content matches the digest in its name can be ours. A newer one may be another writer's. */
  private async isLeftOver(file: string): Promise<boolean> {
    const [, named, isPartial] = ASSET_NAME.exec(file) ?? [];
    if (!named || this.written.has(file)) return false;
    const path = join(this.path, ASSETS, file);
    const info = await ifPresent(stat(path));
    if (!info?.isFile() || info.mtimeMs > this.openedAt) return false;
    return isPartial !== undefined || named === digest((await ifPresent(readFile(path, "utf8"))) ?? "");
  }
}

function digest(content: string): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

/** Follows links as far as the path exists. */
async function realLocation(path: string): Promise<string> {
  const real = await ifPresent(realpath(path));
  if (real || dirname(path) === path) return real ?? path;
  return join(await realLocation(dirname(path)), basename(path));
}
