import { distance } from "fastest-levenshtein";

/**
 * The few `names` that someone who typed `given` may have meant. A prefix such as `gold.` is not compared,
 * and of equally good matches the earlier comes first.
 */
export function similarNames(given: string, names: readonly string[], most = 4): string[] {
  const bare = (name: string): string => name.toLowerCase().replace(/^\w+\./, "");
  const typed = bare(given);
  const stem = typed.replace(/s$/, "");
  const slips = Math.min(3, Math.floor(typed.length / 4));
  const remoteness = (name: string): number => {
    const apart = distance(typed, name);
    if (apart <= slips) return apart;
    if (name.split("_").some((word) => word === typed || word === `${stem}s`)) return 10;
    return stem.length >= 3 && name.includes(stem) ? 100 + apart : Infinity;
  };
  return names
    .map((name) => ({ name, score: remoteness(bare(name)) }))
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score)
    .slice(0, most)
    .map(({ name }) => name);
}

export function didYouMean(names: readonly string[]): string {
  return names.length > 0 ? `Did you mean ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names)}?` : "";
}
