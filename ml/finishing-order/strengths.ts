// An entrant's strength is the driver's, plus the car's, plus the car's form on this weekend.
import { sum } from "../data/frame.js";
import { add, type Beliefs, drift, meanOf, noBeliefs, observe, remove, type Terms } from "./beliefs.js";
import { type Part, SETTINGS } from "./settings.js";
import type { Entrant, Weekend } from "./weekend.js";

type PartName = keyof typeof SETTINGS.parts;

/** All that has been learned so far. Plain data, so that it can be saved as JSON. */
export interface Knowledge {
  season: number;
  racesSeen: number;
  readonly beliefs: Beliefs;
  /** The last season in which each belief was used. */
  readonly lastUsed: Record<string, number>;
  /** Mean and variance of drivers who have been away for a season. They would slow the filter. */
  readonly absent: Record<string, [number, number]>;
  /** Fading counts of entries and retirements. */
  teams: { lineage: string; entries: number; retirements: number }[];
}

/** So wide that a session says nothing about the level of its field. */
const SESSION_LEVEL_VARIANCE = 9;
/** Counts that have faded below this are dropped. */
const FADED = 0.01;

export function noKnowledge(): Knowledge {
  return { season: 0, racesSeen: 0, beliefs: noBeliefs(), lastUsed: {}, absent: {}, teams: [] };
}

const partOf = (name: string): Part => SETTINGS.parts[name.slice(0, name.indexOf(":")) as PartName];

/** Where the belief about a part is. One that is new starts as a newcomer's. */
export function termOf(knowledge: Knowledge, part: PartName, ref: string): number {
  const name = `${part}:${ref}`;
  knowledge.lastUsed[name] = knowledge.season;
  const at = knowledge.beliefs.names.indexOf(name);
  if (at >= 0) return at;
  const { newcomer } = SETTINGS.parts[part];
  const [mean, variance] = knowledge.absent[name] ?? [newcomer.mean, newcomer.spread ** 2];
  delete knowledge.absent[name];
  return add(knowledge.beliefs, name, mean, variance);
}

export function lastingTerms(knowledge: Knowledge, { driver_ref, lineage }: Entrant): Terms {
  return [termOf(knowledge, "driver", driver_ref), termOf(knowledge, "car", lineage)];
}

export function weekendTerms(knowledge: Knowledge, entrant: Entrant): Terms {
  return [...lastingTerms(knowledge, entrant), termOf(knowledge, "form", entrant.lineage)];
}

/** Lets the time up to a weekend pass, and meets its newcomers. After a season that the lake lacks, it starts afresh. */
export function moveOn(knowledge: Knowledge, { race: { season }, entrants }: Weekend): void {
  if (season > knowledge.season + 1) Object.assign(knowledge, noKnowledge());
  const isWinter = season !== knowledge.season;
  if (isWinter) setAsideAbsent(knowledge);
  const parts = knowledge.beliefs.names.map(partOf);
  drift(
    knowledge.beliefs,
    parts.map((part) => (isWinter ? part.keptPerWinter : part.keptPerRace)),
    parts.map(({ spread }) => spread),
  );
  knowledge.season = season;
  for (const entrant of entrants) weekendTerms(knowledge, entrant);
}

function setAsideAbsent({ beliefs, lastUsed, absent, season }: Knowledge): void {
  for (const [at, name] of [...beliefs.names.entries()].reverse()) {
    if (lastUsed[name] === season && partOf(name).keptPerWinter > 0) continue;
    if (partOf(name) === SETTINGS.parts.driver) absent[name] = [beliefs.means[at]!, beliefs.covariance[at]![at]!];
    delete lastUsed[name];
    remove(beliefs, at);
  }
}

/** About +1.6 for the first of twenty, 0 in the middle and -1.4 for the last. */
function scoreOfPlace(ahead: number, field: number): number {
  const share = (ahead + 0.9) / (field + 0.8);
  return (SETTINGS.backOfField * Math.log(1 - share) - Math.log(share)) / (1 + SETTINGS.backOfField);
}

/** Learns from the order of those who have a place in a session. */
export function learnOrder(
  knowledge: Knowledge,
  entrants: readonly Entrant[],
  placeOf: (entrant: Entrant) => number | null | undefined,
  noise: number,
): void {
  const { beliefs } = knowledge;
  const placed = entrants.filter(placeOf);
  if (placed.length < 2) return;
  const places = placed.map((entrant) => placeOf(entrant)!);
  const terms = placed.map((entrant) => weekendTerms(knowledge, entrant));
  const scores = places.map((place) => scoreOfPlace(places.filter((other) => other < place).length, places.length));
  const surprises = scores.map((score, at) => score - meanOf(beliefs, terms[at]!));
  const shared = sum(surprises) / surprises.length;

  const level = add(beliefs, "level", 0, SESSION_LEVEL_VARIANCE);
  scores.forEach((score, at) => {
    const surprise = surprises[at]! - shared;
    const doubt = surprise < 0 ? SETTINGS.doubt.worse : SETTINGS.doubt.better;
    observe(beliefs, [...terms[at]!, level], score, noise ** 2 + doubt * surprise ** 2);
  });
  remove(beliefs, level);
}

/** A retirement counts against the team's chance of finishing, and says nothing of anybody's speed. */
export function learnResult(knowledge: Knowledge, { entrants }: Weekend): void {
  learnOrder(knowledge, entrants, ({ position }) => position, SETTINGS.noise.race);
  const { keptPerRace } = SETTINGS.retirements;
  const teams = knowledge.teams
    .map((team) => ({ ...team, entries: team.entries * keptPerRace, retirements: team.retirements * keptPerRace }))
    .filter(({ entries }) => entries > FADED);
  for (const { lineage, position } of entrants) {
    if (!teams.some((team) => team.lineage === lineage)) teams.push({ lineage, entries: 0, retirements: 0 });
    const team = teams.find((each) => each.lineage === lineage)!;
    team.entries++;
    if (position === null) team.retirements++;
  }
  knowledge.teams = teams;
  knowledge.racesSeen++;
}

export function finishChance({ teams }: Knowledge, { lineage }: Entrant): number {
  const { fieldEntries } = SETTINGS.retirements;
  // One of each is added, so that nothing is certain.
  const field = (1 + sum(teams.map((team) => team.retirements))) / (2 + sum(teams.map((team) => team.entries)));
  const { entries = 0, retirements = 0 } = teams.find((team) => team.lineage === lineage) ?? {};
  return 1 - (retirements + fieldEntries * field) / (entries + fieldEntries);
}
