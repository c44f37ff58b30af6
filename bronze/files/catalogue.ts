import { readdir, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { LakeError } from "../../common/errors.js";
import { aboutFile } from "./about-file.js";
import { openCsv } from "./csv-sheet.js";
import { firstBytes } from "./decode.js";
import { openJson } from "./json-sheet.js";
import { openParquet } from "./parquet-sheet.js";
import type { Expected, Reading, Sheet } from "./sheet.js";
import { openSqlite } from "./sqlite-sheet.js";
import { isTar, MAX_FILES, type Unpacker, type ZipEntry } from "./unpack.js";
import { convertWorkbook, isWorkbook } from "./workbook.js";

const DATA_FILE = /\.(csv|tsv|txt|parquet|pq|json|jsonl|ndjson|sqlite3?|db|xls[xmb]?|ods)(\.gz|\.zip)?$/i;
const WORKBOOK = /\.(xls[xmb]?|ods)$/i;
const JSON_FILE = /\.(json|jsonl|ndjson)(\.gz)?$/i;
const DATABASE = /\.(sqlite3?|db)(\.gz)?$/i;
const NOT_DATA = /(^|\/)(\.[^/]|~\$|__MACOSX|node_modules|_delta_log|_SUCCESS$|_(started|committed)_)/;
const MAX_FOLDER_DEPTH = 3;

/** A file, a sheet of a workbook or a table of a SQLite file that may belong to a source. Nothing is unpacked until it is opened. */
export interface Candidate {
  /** Its path within what is being imported. */
  readonly label: string;
  /** Its name without folder or extension. */
  readonly stem: string;
  /** The name of the folder or workbook that holds it. */
  readonly within: string;
  /** Tells it from the other files of a table that collects many. */
  readonly slice: string;
  readonly url: string;
  readonly isInWorkbook?: boolean;
  open(expected: Expected): Promise<Sheet>;
  /** Frees the disk that an unpacked copy takes. */
  release(): Promise<void>;
}

interface Stored {
  readonly label: string;
  readonly url: string;
  readonly within: string;
  readonly path?: string;
  extract?(): Promise<string>;
}

/** Lists what a folder, archive or single file holds. Formats are told by their first bytes, not by their names. */
export class Catalogue {
  /** Files and folders that were not looked into, by their names alone. */
  readonly passedOver: string[] = [];
  /** It met a file that `mayOwn` turned down. */
  hasOthersFiles = false;

  constructor(
    private readonly reading: Reading,
    private readonly unpacker: Unpacker,
    private readonly mayOwn: (path: string) => boolean = () => true,
  ) {}

  async list(path: string, label = basename(path), url = pathToFileURL(path).href): Promise<Candidate[]> {
    if (!(await stat(path)).isDirectory()) return this.expand({ path, label, url, within: "" });
    const candidates: Candidate[] = [];
    const unread: string[] = [];
    const names = await aboutFile(label, () => dataFilesIn(path, unread));
    this.passedOver.push(...unread.filter(this.mayOwn));
    for (const name of names.filter((each) => this.owns(each))) {
      const file = join(path, name);
      const within = basename(dirname(file));
      candidates.push(...(await this.expandMember({ path: file, label: name, url: pathToFileURL(file).href, within })));
    }
    return candidates;
  }

  private owns(label: string): boolean {
    const isOwn = this.mayOwn(label);
    this.hasOthersFiles ||= !isOwn;
    return isOwn;
  }

  /** A workbook that cannot be read stops the import only if it turns out to be needed. */
  private expandMember(stored: Stored): Promise<Candidate[]> {
    return this.expand(stored).catch((error) => {
      if (!WORKBOOK.test(stored.label) || !(error instanceof LakeError)) throw error;
      return [{ ...this.candidate(stored), isInWorkbook: true, open: () => Promise.reject(error) }];
    });
  }

  private expand(stored: Stored): Promise<Candidate[]> {
    const { label, url } = stored;
    return aboutFile(label, async () => {
      const path = stored.path ?? (WORKBOOK.test(label) ? await stored.extract?.() : undefined);
      const format = path && (await formatOf(path));
      if (path && format === "zip") {
        const entries = await this.unpacker.listZip(path);
        if (isWorkbook(entries)) return this.owns(label) ? this.expandWorkbook(stored, entries) : [];
        if (entries.some(({ name }) => name === "[Content_Types].xml" || name === "mimetype")) throw otherWorkbook();
        if (stored.path) return this.expandArchive(stored, entries);
      }
      if (path && format === "tar") {
        const isWanted = (name: string): boolean => isData(name) && this.mayOwn(name);
        return this.expandArchive(stored, await this.unpacker.listTar(path, isWanted));
      }
      if (!this.owns(label)) return [];
      if (format !== "sqlite" && !DATABASE.test(label)) return [this.candidate({ ...stored, path })];
      const database = await this.unpack({ ...stored, path }, []);
      if ((await formatOf(database)) !== "sqlite") {
        this.passedOver.push(label);
        return [];
      }
      return [...(await openSqlite(this.reading, database))].map(([table, sheet]) => ({
        label: `${label}:${table}`,
        stem: table,
        within: "",
        slice: table,
        url: `${url}#${encodeURIComponent(table)}`,
        open: async () => sheet,
        release: async () => {},
      }));
    });
  }

  private async expandArchive(archive: Stored, entries: readonly ZipEntry[]): Promise<Candidate[]> {
    const candidates: Candidate[] = [];
    for (const { name, extract } of entries.filter(({ name }) => !NOT_DATA.test(name) && !name.endsWith("/"))) {
      if (!this.owns(name)) continue;
      const within = name.split("/").at(-2) ?? stemOf(archive.label);
      const member = { label: name, url: `${archive.url}#${encodeURI(name)}`, within, extract };
      if (isData(name)) candidates.push(...(await this.expandMember(member)));
      else this.passedOver.push(name);
    }
    return candidates;
  }

  /** The only sheet goes by the workbook's name, and each of several by its own. */
  private async expandWorkbook(stored: Stored, entries: readonly ZipEntry[]): Promise<Candidate[]> {
    const sheets = await convertWorkbook(this.reading, entries);
    const book = stemOf(stored.label);
    return sheets.map(({ name, path, open }) => {
      const label = `${stored.label}:${name}`;
      return {
        ...(sheets.length === 1
          ? { stem: book, within: stored.within, slice: book }
          : { stem: name, within: book, slice: `${book}:${name}` }),
        label,
        isInWorkbook: true,
        url: `${stored.url}#${encodeURIComponent(name)}`,
        open: (expected) => open(label, expected),
        release: () => rm(path, { force: true }),
      };
    });
  }

  private candidate(stored: Stored): Candidate {
    const copies: string[] = [];
    let unpacked: Promise<string> | undefined;
    return {
      label: stored.label,
      stem: stemOf(stored.label),
      within: stored.within,
      slice: stemOf(stored.label),
      url: stored.url,
      open: async (expected) => {
        unpacked ??= this.unpack(stored, copies);
        return this.openFile(await unpacked, stored.label, expected);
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

  private async openFile(path: string, label: string, expected: Expected): Promise<Sheet> {
    const format = await formatOf(path);
    if (format === "parquet") return openParquet(this.reading, path);
    if (format === "json") return openJson(this.reading, path, label, expected.tables);
    // With no columns to look for, any text would pass for a table.
    if (format === "text" && expected.tables.length === 0 && JSON_FILE.test(label)) {
      throw new LakeError(
        "it does not start with a JSON object or a list of them. Remove what comes before, or save it as CSV.",
      );
    }
    if (format === "text") return openCsv(this.reading, path, label, expected);
    if (format === "workbook") throw otherWorkbook();
    throw new LakeError("it is an archive of a kind that is not read, or is packed twice. Unpack it yourself first.");
  }
}

/** Of an archive's files. An archive within it is not opened. */
function isData(name: string): boolean {
  return DATA_FILE.test(name) && !/\.zip$/i.test(name);
}

function stemOf(label: string): string {
  return basename(label)
    .replace(DATA_FILE, "")
    .replace(/\.(gz|zip)$/i, "");
}

function otherWorkbook(): LakeError {
  return new LakeError(
    "it is an .xls, .xlsb or .ods workbook, has a password, or is another kind of document. " +
      "Save each sheet as CSV, or the workbook as .xlsx without a password.",
  );
}

type Format = "zip" | "tar" | "gzip" | "sqlite" | "parquet" | "json" | "text" | "workbook" | "other archive";

async function formatOf(path: string): Promise<Format> {
  const bytes = await firstBytes(path, 4096);
  const [text, hex] = [bytes.toString("latin1"), bytes.subarray(0, 6).toString("hex")];
  if (/^504b(0304|0506)/.test(hex)) return "zip";
  if (isTar(bytes)) return "tar";
  if (hex.startsWith("1f8b")) return "gzip";
  if (hex.startsWith("d0cf11e0")) return "workbook";
  if (/^(377abcaf|fd377a58|28b52ffd|526172211a|425a683.3141)/.test(hex)) return "other archive";
  if (text.startsWith("SQLite format 3\0")) return "sqlite";
  if (text.startsWith("PAR1")) return "parquet";
  return /^[\xef\xbb\xbf\xfe\xff]*\s*(\{\s*["}]|\[\s*[{\]])/.test(text.replaceAll("\0", "")) ? "json" : "text";
}

async function dataFilesIn(root: string, passedOver: string[]): Promise<string[]> {
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      if (NOT_DATA.test(name)) continue;
      if (entry.isDirectory() && name.split("/").length <= MAX_FOLDER_DEPTH) folders.push(`${name}/`);
      else if (DATA_FILE.test(name) && (await stat(join(root, name)).catch(() => undefined))?.isFile())
        files.push(name);
      else passedOver.push(entry.isDirectory() ? `${name}/` : name);
    }
    if (files.length + folders.length > MAX_FILES) {
      throw new LakeError(`it holds more than ${MAX_FILES} files and folders. Name the folder that has the data.`);
    }
  }
  return files.sort();
}
