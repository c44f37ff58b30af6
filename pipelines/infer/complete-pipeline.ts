import { type OwnFile, tablesOfOwnFile } from "../../bronze/files/own/own-file.js";
import { widenColumns } from "../../bronze/landing/columns.js";
import { didYouMean, similarNames } from "../../common/similar.js";
import type { Mention, ParsedQuery } from "../../lake/duckdb/parse-query.js";
import { OPS_TABLE_NAMES } from "../../lake/ops-log.js";
import { readsStale } from "../../lake/read/releases.js";
import type { Snapshot } from "../../lake/read/snapshot.js";
import { unlessDamaged } from "../../lake/store/damage.js";
import {
  asUserTable,
  isSqlTable,
  type OwnSql,
  type Table,
  type TableName,
  type TableShape,
} from "../../schemas/declare/table.js";
import { guideWith } from "../define/define-pipeline.js";
import { givingWay } from "../define/give-way.js";
import { type BrokenTable, type Pipeline, tablesByName } from "../define/pipeline.js";
import { describeSqlError, SqlError } from "../define/sql-error.js";
import { type Inferring, inferTable } from "./infer-table.js";
import { Memo } from "./memo.js";
import { parseTable } from "./parse-table.js";

/** Table functions that read what is not in the lake, or name their table only when they run. */
const OUTSIDE = /^(read_|parquet_|sniff_csv$|glob$|query(_table)?$|enable_|json_execute)|_scan$/;
const IMPORT_IT = "Bring the file in with `f1lake import FILE --as NAME`, and read silver.NAME.";

export function isIncomplete({ own }: Table): boolean {
  return Boolean(own?.infersInputs || own?.infersColumns);
}

export interface Completion {
  readonly variables: Inferring["variables"];
  readonly files: readonly OwnFile[];
  /** Only the lake's writer may store what was learnt. */
  readonly isWriter?: boolean;
}

/** The pipeline with the lake's imported files, and with the inputs and columns that its tables leave to their SQL. */
export async function completePipeline(given: Pipeline, snapshot: Snapshot, completion: Completion): Promise<Pipeline> {
  const declared = given.declared ?? given;
  const pipeline = { ...withFiles(declared, completion.files), declared };
  if (!pipeline.tables.some(isIncomplete)) return pipeline;

  const memo = await Memo.open(snapshot.layout);
  const { variables } = completion;
  const inference = new Inference(pipeline, { snapshot, memo, variables, nameColumns: pipeline.nameColumns ?? [] });
  const tables: Table[] = [];
  for (const { name } of pipeline.tables) {
    const table = await inference.complete(name, []);
    if (table) tables.push(table as Table);
  }
  if (completion.isWriter) await memo.save();
  const { broken } = inference;
  const guide = pipeline.guide?.filter((signpost) => !broken.some(({ table }) => table === signpost.table));
  return { ...pipeline, tables, broken, guide };
}

/** What the pipeline itself declares under a file's name comes first. */
function withFiles(declared: Pipeline, files: readonly OwnFile[]): Pipeline {
  const pipeline = givingWay(
    declared,
    files.map(({ name }) => `bronze.${name}`),
  );
  const taken = tablesByName(pipeline);
  const made = files.map(tablesOfOwnFile).filter(({ bronze }) => !taken.has(bronze.name));
  if (made.length === 0) return pipeline;
  const tables = made.flatMap(({ silver }) => (silver && !taken.has(silver.name) ? asUserTable(silver) : []));
  return {
    ...pipeline,
    guide: guideWith(pipeline.guide, tables),
    sources: [...pipeline.sources, { name: "own files", tables: made.map(({ bronze }) => bronze) }],
    tables: [...pipeline.tables, ...tables],
  };
}

/** Completes each table after those that it reads. */
class Inference {
  readonly broken: BrokenTable[];
  private readonly shapes: ReadonlyMap<string, TableShape>;
  private readonly done = new Map<string, TableShape | undefined>();

  constructor(
    pipeline: Pipeline,
    private readonly inferring: Inferring,
  ) {
    this.shapes = tablesByName(pipeline);
    this.broken = [...(pipeline.broken ?? [])];
    for (const { table } of this.broken) if (table) this.done.set(table, undefined);
  }

  /** Gives nothing for a table that is broken. `readers` are the tables that wait for this one. */
  async complete(name: TableName, readers: readonly TableName[]): Promise<TableShape | undefined> {
    if (this.done.has(name)) return this.done.get(name);
    const table = this.shapes.get(name);
    if (!table || !isSqlTable(table)) return table;
    const completed = await this.completeTable(table, [...readers, name]).catch((error: unknown) => {
      if (!(error instanceof SqlError)) throw error;
      const source = table.own?.file?.path ?? `The SQL of ${name}`;
      const reason = `${describeSqlError(source, error)} Until then ${name} and what reads it are not updated.`;
      this.broken.push({ table: name, reason });
      return undefined;
    });
    this.done.set(name, completed);
    return completed;
  }

  private async completeTable(table: Table, path: readonly TableName[]): Promise<Table | undefined> {
    const { own } = table;
    const parse = own && isIncomplete(table) ? await this.parse(table.sql) : undefined;
    const reads: Read[] =
      own?.infersInputs && parse ? await this.readBy(table, own, parse) : table.inputs.map((name) => ({ name }));
    const inputs = new Map<string, TableShape>();
    for (const { name, line } of reads) {
      if (path.includes(name)) {
        const circle = [table.name, ...path.slice(path.indexOf(name))].join(" reads ");
        throw new SqlError(`tables read each other in a circle: ${circle}. Break it.`, line);
      }
      const input = await this.complete(name, path);
      if (!input && !this.done.has(name)) throw new SqlError(`there is no table ${name}. Correct its inputs.`);
      if (!input) {
        this.broken.push({
          table: table.name,
          reason: readsStale(name),
          hasNoError: true,
        });
        return undefined;
      }
      inputs.set(name, input);
    }
    const shapes = [...inputs.values()];
    if (!own || !parse) return table;
    return inferTable(this.inferring, table, own, parse, await Promise.all(shapes.map((each) => this.asStored(each))));
  }

  private parse(sql: string): Promise<ParsedQuery> {
    return this.inferring.memo.recall([sql], () => parseTable(this.inferring.snapshot.db, sql));
  }

  /** The tables that the query and its checks name. */
  private async readBy(table: Table, { file }: OwnSql, parse: ParsedQuery): Promise<Read[]> {
    const parses = [parse];
    for (const [at, { name, sql }] of table.checks.entries()) {
      const line = file?.checkLines[at];
      const { tables, tableFunctions, ...rest } = await this.parse(sql).catch((error: unknown) => {
        throw error instanceof SqlError ? new SqlError(`in the check "${name}", ${error.message}`, line) : error;
      });
      const placed = (mentions: Mention[]): Mention[] => mentions.map((mention) => ({ ...mention, line }));
      parses.push({
        ...rest,
        tableFunctions: placed(tableFunctions),
        tables: placed(tables.filter((each) => each.name !== "built")),
      });
    }
    const outside = parses.flatMap((each) => each.tableFunctions).find(({ name }) => OUTSIDE.test(name));
    if (outside) {
      const remedy = outside.name.startsWith("query") ? "Name the table itself." : IMPORT_IT;
      throw new SqlError(`${outside.name} reads what the lake cannot keep track of. ${remedy}`, outside.line);
    }
    const mentions = parses.flatMap(({ tables }) => tables);
    return mentions.map((mention) => ({ name: this.find(mention, table.name), line: mention.line }));
  }

  /** A bare name is looked for as `f1lake sql` does, except that it passes over the reader itself if it can. */
  private find({ name: written, line }: Mention, reader: TableName): TableName {
    const name = written.toLowerCase();
    const names = [name, ...["gold", "silver", "bronze"].map((layer) => `${layer}.${name}`)] as TableName[];
    const known = names.filter((each) => this.shapes.has(each) || this.done.has(each));
    const found = known.find((each) => each !== reader) ?? known[0];
    if (found) return found;
    if (OPS_TABLE_NAMES.some((ops) => [ops, `ops.${ops}`].includes(name))) {
      throw new SqlError(`${written} is a log, which is no part of a release. Query it with \`f1lake sql\`.`, line);
    }
    if (/\.(csv|tsv|json|jsonl|parquet|xlsx|gz)$/.test(name))
      throw new SqlError(`${written} is not in the lake. ${IMPORT_IT}`, line);
    const others = [...this.shapes.keys()].filter((each) => each !== reader);
    const hint =
      didYouMean(similarNames(name, others)) ||
      "`f1lake tables` lists them, and `f1lake import FILE --as NAME` adds one.";
    throw new SqlError(`there is no table ${written}. ${hint}`, line);
  }

  /** Bronze also has the fields that a source added by itself. */
  private async asStored(shape: TableShape): Promise<TableShape> {
    if (shape.kind !== "bronze") return shape;
    const stored = await unlessDamaged(this.inferring.snapshot.state(shape.name));
    return { ...shape, columns: widenColumns(shape, stored?.columns) };
  }
}

interface Read {
  readonly name: TableName;
  readonly line?: number;
}
