import { viewNames } from "../../lake/commit/catalog.js";
import { OPS_TABLES, type OpsTable, type OpsTableName } from "../../lake/ops-log.js";
import type { LakeReader } from "../../lake/read/reader.js";
import { LAYERS } from "../../pipelines/define/dictionary.js";

/** Gold first, as a bare name is looked for. */
export function tableNames(reader: LakeReader): string[] {
  const names = viewNames(reader.snapshot).sort();
  return LAYERS.flatMap((layer) => names.filter((name) => name.startsWith(`${layer}.`)));
}

export function bareName(table: string): string {
  return table.slice(table.indexOf(".") + 1);
}

/** As the release has it, so the prompt needs no pipeline. */
export async function shapeOf(reader: LakeReader, table: string): Promise<Omit<OpsTable, "grain"> | undefined> {
  return table.startsWith("ops.") ? OPS_TABLES[bareName(table) as OpsTableName] : reader.snapshot.state(table);
}
