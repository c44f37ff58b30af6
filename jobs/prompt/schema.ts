import { byLayer } from "../../common/table-names.js";
import { viewNames } from "../../lake/commit/catalog.js";
import type { LakeReader } from "../../lake/read/reader.js";
import type { Signpost } from "../../pipelines/define/offers.js";

/** Gold first, as a bare name is looked for. In each layer the guide's tables lead, and so come before their twins. */
export function tableNames(reader: LakeReader, guide: readonly Signpost[]): string[] {
  const isInGuide = (name: string): boolean => guide.some(({ table }) => table === name);
  const names = viewNames(reader.snapshot)
    .sort()
    .sort((a, b) => Number(isInGuide(b)) - Number(isInGuide(a)));
  return byLayer(names);
}
