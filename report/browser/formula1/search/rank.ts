/** Something that can be found. Its words are as `wordsOf` gives them. */
export interface Findable {
  /** What it is called. */
  readonly names: readonly string[];
  /** What else leads to it, such as a race's country. */
  readonly related: readonly string[];
  /** A year in this span finds it too. */
  readonly seasons: readonly [first: number, last: number];
  /** From 0 to 2, which lets the start of a great name beat the whole of an obscure one. */
  readonly fame: number;
}

const SCORES = { name: 4, startOfName: 3, related: 2, startOfRelated: 1, season: 1, misspelt: 0.5 };
/** Shorter words are one letter away from too many others. */
const LEAST_MISSPELT_LETTERS = 5;
/** Letters that are no plain letter with an accent. */
const SPELLINGS: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** Without case, accents or punctuation. */
export function wordsOf(...texts: readonly (string | null | undefined)[]): string[] {
  const plain = texts
    .join(" ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, "")
    .replace(/[øłđıßæœ]/g, (letter) => SPELLINGS[letter] ?? letter);
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Those that every word of `query` leads to, best first. Slips of one letter are forgiven when nothing else fits. */
export function rank<T extends Findable>(all: readonly T[], query: string): T[] {
  const words = wordsOf(query);
  const found = (score: (word: string, each: T) => number): T[] =>
    all
      .map((each) => ({ each, scores: words.map((word) => score(word, each)) }))
      .filter(({ scores }) => scores.length > 0 && scores.every(Boolean))
      .map(({ each, scores }) => ({ each, total: scores.reduce((sum, one) => sum + one, each.fame) }))
      .sort((a, b) => b.total - a.total)
      .map(({ each }) => each);
  const exact = found(scoreOf);
  return exact.length > 0 ? exact : found((word, each) => scoreOf(word, each) || scoreOfSlip(word, each));
}

function scoreOf(word: string, { names, related, seasons: [first, last] }: Findable): number {
  const begins = (other: string): boolean => other.startsWith(word);
  if (names.includes(word)) return SCORES.name;
  if (names.some(begins)) return SCORES.startOfName;
  if (related.includes(word)) return SCORES.related;
  if (related.some(begins)) return SCORES.startOfRelated;
  return Number(word) >= first && Number(word) <= last ? SCORES.season : 0;
}

function scoreOfSlip(word: string, { names, related }: Findable): number {
  if (word.length < LEAST_MISSPELT_LETTERS) return 0;
  const isClose = (other: string): boolean => isOneSlipApart(word, other);
  if (names.some(isClose)) return SCORES.misspelt * 2;
  return related.some(isClose) ? SCORES.misspelt : 0;
}

/** A letter is added, dropped or changed, or two are swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const restAgrees = (skipA: number, skipB: number): boolean => a.slice(at + skipA) === b.slice(at + skipB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && restAgrees(2, 2);
  return restAgrees(1, 0) || restAgrees(0, 1) || restAgrees(1, 1) || isSwap;
}
