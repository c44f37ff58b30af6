import { readdir, rm, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { LakeError } from "../../common/errors.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import { aboutFile } from "./about-file.js";
import { openCsv } from "./csv-sheet.js";
import { firstBytes } from "./decode.js";
import { openJson } from "./json-sheet.js";
import { openParquet } from "./parquet-sheet.js";
import type { Reading, Sheet } from "./sheet.js";
import { openSqlite } from "./sqlite-sheet.js";
import { MAX_FILES, type Unpacker } from "./unpack.js";

const DATA_FILE = /\.(csv|tsv|txt|parquet|pq|json|jsonl|ndjson|sqlite3?|db)(\.gz|\.zip)?$/i;
const DATABASE = /\.(sqlite3?|db)(\.gz)?$/i;
const NOT_DATA = /(^|\/)(\.[^/]|~\$|__MACOSX|node_modules|_delta_log)/;
const MAX_FOLDER_DEPTH = 3;

/** A file, or a table of a SQLite file, that may belong to a source. Nothing is unpacked until it is opened. */
export interface Candidate {
  /** Its path within what is being imported. */
  readonly label: string;
  /** Its name without folder or extension. */
  readonly stem: string;
  readonly url: string;
  /** `tables` are those whose fields its header may hold. */
  open(tables: readonly FileTable[]): Promise<Sheet>;
  /** Frees the disk that an unpacked copy takes. */
  release(): Promise<void>;
}

interface Stored {
  readonly label: string;
  readonly url: string;
  readonly path?: string;
  extract?(): Promise<string>;
}

/** Lists what a folder, archive or single file holds. Formats are told by their first bytes, not by their names. */
export class Catalogue {
  constructor(
    private readonly reading: Reading,
    private readonly unpacker: Unpacker,
  ) {}

  async list(path: string, label = basename(path), url = pathToFileURL(path).href): Promise<Candidate[]> {
    if (!(await stat(path)).isDirectory()) return this.expand({ path, label, url });
    const candidates: Candidate[] = [];
    for (const name of await aboutFile(label, () => dataFilesIn(path))) {
      const file = join(path, name);
      candidates.push(...(await this.expand({ path: file, label: name, url: pathToFileURL(file).href })));
    }
    return candidates;
  }

  private expand(stored: Stored): Promise<Candidate[]> {
    const { path, label, url } = stored;
    return aboutFile(label, async () => {
      const format = path && (await formatOf(path));
      if (path && format === "zip") return this.expandZip(path, url);
      if (format !== "sqlite" && !DATABASE.test(label)) return [this.candidate(stored)];
      const database = await this.unpack(stored, []);
      if ((await formatOf(database)) !== "sqlite") return [];
      return [...(await openSqlite(this.reading, database))].map(([table, sheet]) => ({
        label: `${label}:${table}`,
        stem: table,
        url: `${url}#${encodeURIComponent(table)}`,
        open: async () => sheet,
        release: async () => {},
      }));
    });
  }

  private async expandZip(path: string, url: string): Promise<Candidate[]> {
    const entries = await this.unpacker.listZip(path);
    if (entries.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) throw workbook();
    const candidates: Candidate[] = [];
    for (const { name, extract } of entries) {
      if (!DATA_FILE.test(name) || NOT_DATA.test(name) || /\.zip$/i.test(name)) continue;
      candidates.push(...(await this.expand({ label: name, url: `${url}#${encodeURI(name)}`, extract })));
    }
    return candidates;
  }

  private candidate(stored: Stored): Candidate {
    const copies: string[] = [];
    let unpacked: Promise<string> | undefined;
    return {
      label: stored.label,
      stem: basename(stored.label).replace(DATA_FILE, "").replace(/\.gz$/i, ""),
      url: stored.url,
      open: async (tables) => {
        unpacked ??= this.unpack(stored, copies);
        return this.openFile(await unpacked, stored.label, tables);
      },
      release: async () => {
        for (const copy of copies) await rm(copy, { force: true });
      },
    };
  }

  private async unpack(stored: Stored, copies: string[]): Promise<string> {
    let path = stored.path ?? (await (stored.extract as () => Promise<string>)());
    if (!stored.path) copies.push(path);
    if ((await formatOf(path)) === "gzip") {
      path = await this.unpacker.gunzip(path);
      copies.push(path);
    }
    return path;
  }

  private async openFile(path: string, label: string, tables: readonly FileTable[]): Promise<Sheet> {
    const format = await formatOf(path);
    if (format === "parquet") return openParquet(this.reading, path);
    if (format === "json") return openJson(this.reading, path, tables);
    if (format === "text") return openCsv(this.reading, path, label, tables);
    if (format === "workbook") throw workbook();
    throw new LakeError("it is an archive of a kind that is not read, or is packed twice. Unpack it yourself first.");
  }
}

function workbook(): LakeError {
  return new LakeError("it is a spreadsheet workbook. Save each sheet as CSV.");
}

type Format = "zip" | "gzip" | "sqlite" | "parquet" | "json" | "text" | "workbook" | "other archive";

async function formatOf(path: string): Promise<Format> {
  const bytes = await firstBytes(path, 4096);
  const [text, hex] = [bytes.toString("latin1"), bytes.subarray(0, 6).toString("hex")];
  if (/^504b(0304|0506)/.test(hex)) return "zip";
  if (hex.startsWith("1f8b")) return "gzip";
  if (hex.startsWith("d0cf11e0")) return "workbook";
  if (/^(377abcaf|fd377a58|28b52ffd|526172211a|425a683.3141)/.test(hex) || text.slice(257, 262) === "ustar") {
    return "other archive";
  }
  if (text.startsWith("SQLite format 3\0")) return "sqlite";
  if (text.startsWith("PAR1")) return "parquet";
  return /^[\xef\xbb\xbf\xfe\xff]*\s*(\{\s*["}]|\[\s*[{\]])/.test(text.replaceAll("\0", "")) ? "json" : "text";
}

async function dataFilesIn(root: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      if (NOT_DATA.test(name)) continue;
      if (entry.isDirectory() && name.split("/").length <= MAX_FOLDER_DEPTH) folders.push(`${name}/`);
      else if (DATA_FILE.test(name) && (await stat(join(root, name)).catch(() => undefined))?.isFile())
        files.push(name);
    }
    if (files.length + folders.length > MAX_FILES) {
      throw new LakeError(`it holds more than ${MAX_FILES} files and folders. Name the folder that has the data.`);
    }
  }
  return files.sort();
}
