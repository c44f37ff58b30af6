import { LakeError } from "../../common/errors.js";
import { equalsAny, literal } from "../../common/sql-text.js";
import type { Draft } from "../../lake/commit/draft.js";
import { cell } from "../../schemas/declare/files/cell.js";
import type { FileTable } from "../../schemas/declare/files/file-table.js";
import type { LedgerEntry } from "../landing/ledger.js";
import { renumberedIds, type Witness } from "./renumbered-ids.js";

/** How the files of a data set refer to each other. */
export interface SharedIds {
  /** For each field that joins files, the file that lists its values. */
  readonly listedIn: Readonly<Record<string, FileTable>>;
  /** The surest first. */
  readonly witnesses: readonly Witness[];
}

export interface Import {
  readonly tables: readonly FileTable[];
  readonly ids: SharedIds;
  readonly delivered: readonly FileTable[];
}

/**
 * The ledger once each file that an import did not bring is held against the import's ids. One that uses an id whose
 * meaning has changed is set aside, and one that was set aside comes back if the ids do.
 */
export async function fitKeptFiles(
  imported: Import,
  draft: Draft,
  before: readonly LedgerEntry[],
  after: readonly LedgerEntry[],
): Promise<LedgerEntry[]> {
  const { tables, delivered } = imported;
  const tableOf = (load: LedgerEntry): FileTable | undefined => tables.find(({ name }) => name === load.table_name);
  // Files that come with a required one are taken to fit it. A stray file is not.
  const isCopy = delivered.some(({ optional }) => !optional);
  const fit = new Fit(imported, draft, after);
  const ledger: LedgerEntry[] = [];
  for (const load of after) {
    const table = tableOf(load);
    const wasAside = before.some(({ load_id, status }) => load_id === load.load_id && status === "set_aside");
    const isUsable = load.status === "current" || load.status === "set_aside";
    if (!table || !isUsable || (delivered.includes(table) && (isCopy || !wasAside))) {
      ledger.push(load);
      continue;
    }
    const peers = before.filter((other) =>
      wasAside
        ? load.used_with?.includes(other.load_id)
        : tableOf(other) && other.table_name !== table.name && wasUsedWith(other, load),
    );
    const field = await fit.renumberedField(table, load, peers);
    if (field && !wasAside && !isCopy && !table.optional) throw strayFiles(delivered, field, table);
    const used_with = peers.map(({ load_id }) => load_id);
    ledger.push(field ? { ...load, status: "set_aside", used_with } : { ...load, status: "current" });
  }
  return ledger;
}

function wasUsedWith(other: LedgerEntry, load: LedgerEntry): boolean {
  return other.status === "current" || (other.status === "set_aside" && !!other.used_with?.includes(load.load_id));
}

function strayFiles(delivered: readonly FileTable[], field: string, { file }: FileTable): LakeError {
  return new LakeError(
    `Cannot import ${delivered.map((each) => each.file).join(", ")}: ${field} is numbered otherwise than in the ` +
      `lake's ${file}. Import the whole copy that it is from, as a folder or a zip.`,
  );
}

/** Compares the versions that a file was used with to those that are current. */
class Fit {
  private readonly compared = new Map<string, number[]>();

  constructor(
    private readonly imported: Import,
    private readonly draft: Draft,
    private readonly ledger: readonly LedgerEntry[],
  ) {}

  /** The first of the file's fields that holds a renumbered id. */
  async renumberedField(
    table: FileTable,
    load: LedgerEntry,
    peers: readonly LedgerEntry[],
  ): Promise<string | undefined> {
    for (const field of Object.keys(this.imported.ids.listedIn).filter((each) => Object.hasOwn(table.fields, each))) {
      const ids = await this.renumbered(field, peers);
      if (ids.length === 0) continue;
      const uses = `select 1 from (${await this.rowsOf(load)}) as raw where ${equalsAny(cell.integer(field), ids)} limit 1`;
      if ((await this.draft.db.rows(uses)).length > 0) return field;
    }
    return undefined;
  }

  /** The surest witness that has anything to tell is heard alone. */
  private async renumbered(field: string, peers: readonly LedgerEntry[]): Promise<number[]> {
    const { ids, delivered } = this.imported;
    for (const witness of ids.witnesses.filter(({ table }) => Object.hasOwn(table.fields, field))) {
      const isOwn = ({ table_name }: LedgerEntry): boolean => table_name === witness.table.name;
      const [then, now] = [peers.find(isOwn), this.ledger.find((load) => isOwn(load) && load.status === "current")];
      if (!then || !now) continue;
      if (then.load_id === now.load_id) {
        if (delivered.includes(witness.table)) return [];
        continue;
      }
      const key = `${field} ${then.load_id}`;
      const id = { field, isListed: ids.listedIn[field] === witness.table };
      const found =
        this.compared.get(key) ??
        (await renumberedIds(this.draft.db, witness, id, [await this.rowsOf(then), await this.rowsOf(now)]));
      this.compared.set(key, found);
      return found;
    }
    return [];
  }

  private async rowsOf({ table_name, load_id }: LedgerEntry): Promise<string> {
    return `from (${await this.draft.select(table_name)}) where load_id = ${literal(load_id)}`;
  }
}
