import { counted } from "../../common/wording.js";
import { viewNames } from "../../lake/commit/catalog.js";
import { dictionaryOf } from "../../pipelines/define/dictionary.js";
import type { Signpost } from "../../pipelines/define/offers.js";
import type { Pipeline } from "../../pipelines/define/pipeline.js";
import { type Hit, searchTables } from "../../pipelines/define/search-tables.js";
import { type Listed, listHits } from "../output/table-lists.js";
import { instructionsFor } from "./instructions.js";
import type { Latest } from "./live-lake.js";

const MOST_HITS = 12;

/**
 * The release's tables, with what the pipeline declares of them. It may have dropped one since, or have lost it to an
 * error in its SQL, and then the release's own record serves.
 */
async function tablesIn({ snapshot, release }: Latest, pipeline: Pipeline): Promise<Listed[]> {
  const held = viewNames(snapshot);
  const entries = dictionaryOf(pipeline).filter(({ name }) => held.includes(name));
  for (const name of held.filter((each) => !entries.some((entry) => entry.name === each))) {
    const { description = "", columns = {} } = (await snapshot.state(name)) ?? {};
    entries.push({ name, description, columns, grain: "", key: [], inputs: [], caveats: [], checks: [], twinOf: null });
  }
  return entries.map((entry) => ({
    ...entry,
    rows: release.tables[entry.name]?.rows ?? null,
    stale: release.stale?.[entry.name]?.reason ?? null,
  }));
}

/** Without words it repeats the instructions, which some clients cut short or never show. */
export async function findTables(latest: Latest, pipeline: Pipeline, words: string): Promise<string> {
  const tables = await tablesIn(latest, pipeline);
  if (words.trim() === "") {
    const names = tables
      .filter(({ name }) => !name.startsWith("bronze."))
      .map(({ name, rows, stale }) => name + (stale ? " (stale)" : rows === 0 ? " (empty)" : ""));
    return `${await instructionsFor(pipeline)}\n\n## Every table outside Bronze\n${names.join(", ")}`;
  }
  const hits = search(tables, pipeline.guide ?? [], words);
  if (hits.length === 0) return "No table matches. Try other words, or none for a list of all.";
  const rest = hits.length > MOST_HITS ? `\n\nAnd ${hits.length - MOST_HITS} more that match less well.` : "";
  return listHits(hits.slice(0, MOST_HITS), true) + rest;
}

/** Assistants search in phrases. If no table has every word, each word votes, and a rare one counts for more. */
function search(tables: readonly Listed[], guide: readonly Signpost[], text: string): Hit<Listed>[] {
  const exact = searchTables(tables, guide, text);
  if (exact.length > 0) return exact;
  const scores = new Map<Listed, number>();
  for (const word of text.toLowerCase().split(/[\s,]+/)) {
    const hits = searchTables(tables, guide, word);
    const rarity = Math.log(1 + tables.length / hits.length);
    for (const [place, { table }] of hits.entries()) {
      const fit = table.name.split(/[._]/).includes(word) ? 1 : 1 / Math.log(place + 3);
      scores.set(table, (scores.get(table) ?? 0) + rarity * fit);
    }
  }
  return [...scores].sort(([, a], [, b]) => b - a).map(([table]) => ({ table, columns: [] }));
}

/** The columns are those that the release holds, whatever has been declared since. */
export async function describeHeld({ snapshot, release }: Latest, pipeline: Pipeline, name: string): Promise<string> {
  const declared = dictionaryOf(pipeline).find((entry) => entry.name === name);
  const stored = await snapshot.state(name);
  const { grain, key = [], caveats = [] } = declared ?? {};
  const rows = release.tables[name]?.rows;
  return [
    rows === undefined ? name : `${name} (${counted(rows, "row")})`,
    declared?.description ?? stored?.description,
    grain && `One row per ${grain}.${key.length > 0 ? ` Key: ${key.join(", ")}.` : ""}`,
    ...caveats.map((caveat) => `Caveat: ${caveat}`),
    ...Object.entries((stored ?? declared)?.columns ?? {}).map(
      ([column, { type, description }]) => `- ${column} ${type}${description ? `: ${description}` : ""}`,
    ),
  ]
    .filter(Boolean)
    .join("\n");
}
