import { dirname } from "node:path";
import type { Candidate } from "./catalogue.js";

type Series = [Candidate, ...Candidate[]];

/** `laps_split_3`, `laps-2021` or Spark's `part-00003-<id>`. */
const NUMBERED = /^part-(\d+)-.*$|(?:[-_. ]*(?:split|part|chunk|page))?[-_. ]*(\d+)(?:[-_ ]of[-_ ]\d+)?$/i;
/** A browser's second download, which is a copy and not a part. */
const DOWNLOADED_AGAIN = / ?\(\d+\)$/;

export function withoutNumber(stem: string): string {
  return stem.replace(DOWNLOADED_AGAIN, "").replace(NUMBERED, "");
}

function numberOf({ stem }: Candidate): number {
  const [, spark, other] = NUMBERED.exec(stem) ?? [];
  return Number(spark ?? other);
}

/**
 * Groups the numbered files of one folder that share a name, or lie in a table's own folder, in order of number.
 * Any other file is a series of one, and so is each of two with the same name, which are more likely copies.
 */
export function inSeries(candidates: readonly Candidate[], isTableFolder: (name: string) => boolean): Series[] {
  const groups = new Map<string | Candidate, Series>();
  for (const candidate of candidates) {
    const { label, stem, within } = candidate;
    const name = isTableFolder(within) ? "" : withoutNumber(stem).toLowerCase();
    const key = NUMBERED.test(stem) ? `${dirname(label)}/${within}/${name}` : candidate;
    const earlier = groups.get(key);
    if (earlier?.some((each) => each.stem === stem)) groups.set(candidate, [candidate]);
    else if (earlier) earlier.push(candidate);
    else groups.set(key, [candidate]);
  }
  return [...groups.values()].map((series) => series.sort((a, b) => numberOf(a) - numberOf(b)));
}

/** The first number that the parts skip, counting from 1 unless they are years. */
export function missingPart(parts: readonly Candidate[]): number | undefined {
  const numbers = parts.map(numberOf);
  const [first = Number.NaN, last = Number.NaN] = [numbers[0], numbers.at(-1)];
  for (let number = first < 1000 ? 1 : first; number < last; number++) if (!numbers.includes(number)) return number;
  return undefined;
}
