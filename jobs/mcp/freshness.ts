import { counted, grouped } from "../../common/wording.js";
import type { Health } from "../../pipelines/upkeep/health.js";

const MOST_GAPS_OF_A_REMEDY = 3;
const MOST_KINDS_OF_DOUBT = 8;

/** The part of `f1lake status` that bears on an answer. */
export function describeFreshness(health: Health): string {
  const { headline, problems, notes, release, published_at, sources, gaps_by_remedy, doubts } = health;
  return [
    headline,
    ...[...problems, ...notes].map((line) => `- ${line}`),
    `Release ${release}, published ${published_at}. It is now ${new Date().toISOString()}.`,
    "",
    ...sources.map(({ name, newest, last_loaded_at }) =>
      last_loaded_at
        ? `Source ${name}: last new data ${last_loaded_at}${newest ? `, up to ${newest}` : ""}.`
        : `Source ${name}: nothing loaded.`,
    ),
    ...gaps_by_remedy.flatMap(({ remedy, gaps }) => [
      "",
      `${counted(gaps.length, "gap")}. ${remedy}. The newest:`,
      ...gaps.slice(0, MOST_GAPS_OF_A_REMEDY).map(({ what, lacks }) => `- ${what} (missing: ${lacks})`),
    ]),
    "",
    ...describeDoubts(doubts),
  ].join("\n");
}

function describeDoubts({ table, count, unsettled, by_check }: Health["doubts"]): string[] {
  if (count === 0) return ["No doubts stand."];
  return [
    `${counted(count, "doubt")} about the sources, ${grouped(unsettled)} of them unsettled. Query ${table} for those that touch an answer.`,
    ...by_check
      .filter((kind) => kind.unsettled > 0)
      .slice(0, MOST_KINDS_OF_DOUBT)
      .map(({ severity, example, unsettled: alike }) => `- [${severity}, ${grouped(alike)} of the kind] ${example}`),
  ];
}
