import { cycle } from "../lists.js";
import type { Settings } from "../options.js";
import type { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { GridSlot } from "./grid.js";
import { RETIREMENTS, type Retirement } from "./outcome.js";
import type { Compound } from "./tyres.js";

export type Neutralisation = "safety car" | "virtual safety car" | "red flag";

export interface Story {
  readonly neutralisation?: Neutralisation;
  readonly startsWet?: boolean;
  /** A car at the back loses over a lap to repairs. */
  readonly hasRepair?: boolean;
  /** A time penalty that is added to a car's result. */
  readonly hasPenalty?: boolean;
  /** A car in the midfield jumps the start, and serves a time penalty at its first stop. */
  readonly hasFalseStart?: boolean;
  readonly hasDisqualification?: boolean;
}

/** By round, repeating, so that even a short season has one of everything whatever the seed. */
const STORIES: readonly Story[] = [
  { neutralisation: "safety car" },
  { neutralisation: "virtual safety car", hasRepair: true, hasFalseStart: true },
  { neutralisation: "safety car", startsWet: true },
  { neutralisation: "red flag" },
  { hasRepair: true, hasPenalty: true },
  { neutralisation: "virtual safety car", hasDisqualification: true },
  { neutralisation: "safety car", hasPenalty: true },
  {},
];

export interface PlannedStop {
  readonly lap: number;
  readonly compound: Compound;
  readonly isRepair?: boolean;
  readonly servesPenalty?: boolean;
}

export interface CarPlan {
  readonly slot: GridSlot;
  readonly compound: Compound;
  readonly stops: PlannedStop[];
  /** The car stops on track after the first sector of this lap. */
  retirement?: { readonly lap: number; readonly cause: Retirement; readonly brings?: Neutralisation };
}

export interface RacePlan {
  readonly laps: number;
  readonly story: Story;
  readonly cars: readonly CarPlan[];
}

/** Share of a wet race after which the track is dry. */
const DRY_AFTER = 0.8;

export function wetnessOn({ story, laps }: RacePlan, lap: number): number {
  return story.startsWet ? Math.max(0, 1 - (lap - 1) / (laps * DRY_AFTER)) : 0;
}

export function planRace(settings: Settings, session: Session, grid: readonly GridSlot[], random: Random): RacePlan {
  const isSprint = session.name === "Sprint";
  const laps = isSprint ? Math.max(3, Math.round(settings.laps / 3)) : settings.laps;
  const story = isSprint ? {} : cycle(STORIES, session.meeting.round - 1);
  const cars = grid.map(
    (slot): CarPlan => ({ slot, ...(isSprint ? { compound: "MEDIUM", stops: [] } : strategy(laps, story, random)) }),
  );
  const repaired = story.hasRepair ? cycle(cars, -1) : undefined;
  repaired?.stops.splice(0, 1, { ...cycle(repaired.stops, 0), isRepair: true });
  const penalised = story.hasFalseStart ? cycle(cars, Math.floor((cars.length - 1) / 2)) : undefined;
  penalised?.stops.splice(0, 1, { ...cycle(penalised.stops, 0), servesPenalty: true });

  const atRisk = random.shuffled(cars.filter((car) => car !== repaired));
  const crashed = story.neutralisation && atRisk.pop();
  if (crashed) {
    const lap = Math.max(2, Math.round(laps * (story.startsWet ? 0.15 : random.between(0.22, 0.42))));
    const cause = story.neutralisation === "virtual safety car" ? "Engine" : "Accident";
    crashed.retirement = { lap, cause, brings: story.neutralisation };
  }
  const unlucky = atRisk.filter(({ slot }) => random.chance(slot.entrant.frailty * (isSprint ? 0.25 : 1)));
  for (const car of unlucky.slice(0, Math.floor(cars.length / 5))) {
    car.retirement = { lap: random.int(1, laps - 1), cause: random.pick(RETIREMENTS) };
  }
  return { laps, story, cars };
}

function strategy(laps: number, story: Story, random: Random): Pick<CarPlan, "compound" | "stops"> {
  const stop = (from: number, to: number, compound: Compound): PlannedStop => ({
    lap: Math.round(laps * random.between(from, to)),
    compound,
  });
  if (story.startsWet) return { compound: "INTERMEDIATE", stops: [stop(0.53, 0.66, random.pick(["MEDIUM", "SOFT"]))] };
  const choice = random.next();
  if (choice < 0.55) return { compound: "MEDIUM", stops: [stop(0.34, 0.5, "HARD")] };
  if (choice < 0.72) return { compound: "HARD", stops: [stop(0.52, 0.68, "MEDIUM")] };
  if (choice < 0.88 || laps < 25) return { compound: "SOFT", stops: [stop(0.24, 0.34, "HARD")] };
  return { compound: "SOFT", stops: [stop(0.2, 0.3, "MEDIUM"), stop(0.66, 0.76, "SOFT")] };
}
