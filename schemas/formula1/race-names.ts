import { folded } from "../../common/wording.js";

/** What fans say, and the word that both sources have in the race's name or place. */
const NICKNAMES: Readonly<Record<string, string>> = {
  uk: "british",
  britain: "british",
  "great britain": "british",
  england: "british",
  us: "united states",
  usa: "united states",
  cota: "austin",
  holland: "dutch",
  uae: "abu dhabi",
  interlagos: "sao paulo",
};

export interface RaceNames {
  readonly name: string;
  /** Town, country and circuit. */
  readonly places: readonly string[];
}

/** The races that `text` most plainly means: by name before place, and by whole words before their beginnings. */
export function matchRaces<T>(races: readonly T[], text: string, namesOf: (race: T) => RaceNames): T[] {
  const given = plain(text);
  const meant = Object.hasOwn(NICKNAMES, given) ? NICKNAMES[given] : given;
  const byName = (race: T): readonly string[] => [namesOf(race).name];
  const byAny = (race: T): readonly string[] => [namesOf(race).name, ...namesOf(race).places];
  // "spa" is a word of Spa-Francorchamps before it is the start of Spain, and "usa" is no part of Lusail.
  const ways = [
    [byName, ` ${meant} `],
    [byAny, ` ${meant} `],
    [byAny, ` ${given} `],
    [byAny, ` ${given}`],
  ] as const;
  const found = ways.map(([names, part]) =>
    races.filter((race) => names(race).some((name) => ` ${plain(name)} `.includes(part))),
  );
  return (given && found.find((matches) => matches.length > 0)) || [];
}

/** A name without case, accents or punctuation. */
export function plain(text: string): string {
  return folded(text)
    .replace(/\b(grand prix|gp)\b/g, "")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}
