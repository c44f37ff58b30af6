import { MINUTE, SECOND } from "../clock.js";
import { cycle } from "../lists.js";
import type { Settings } from "../options.js";
import { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { Circuit } from "../world/circuits.js";
import type { GridSlot } from "./grid.js";
import { chequeredFlag, pitExitOpen, status } from "./messages.js";
import { type Lap, newLap, type Outcome } from "./outcome.js";
import { RaceControl } from "./race-control.js";
import { planRace, type RacePlan, wetnessOn } from "./race-plan.js";
import type { Racer } from "./racer.js";
import { classify, falseStartRulings, PENALTY_MS } from "./stewards.js";
import { FUEL_PER_LAP, tyreLoss } from "./tyres.js";

/** Lap time as a multiple of the reference while the race is neutralised. Cars close up on a slower safety car. */
const NEUTRAL_PACE = { "safety car": 1.24, "virtual safety car": 1.38, "red flag": 1.45 };
const SAFETY_CAR_PACE = 1.55;
const RACE_TRIM = 0.03;
const PIT_ENTRY_MS = 2500;

export function simulateRace(settings: Settings, session: Session, grid: readonly GridSlot[]): Outcome {
  const random = new Random(settings.seed, "race", session.key);
  return new Race(session, planRace(settings, session, grid, random), random).run();
}

/** Moves whichever car is earliest through one sector, so that each meets the traffic and flags of its own moment. */
class Race {
  readonly #circuit: Circuit;
  readonly #control: RaceControl;
  readonly #start: number;
  readonly #racers: Racer[];
  /** For each sector, the car that will be last out of it among those now on the racing line. */
  readonly #ahead: ({ exit: number; sectorsDone: number; isGreen: boolean } | undefined)[] = [];
  #leaderSectors = 0;
  #queuedForRestart = 0;
  #flagFalls = Infinity;

  constructor(
    private readonly session: Session,
    private readonly plan: RacePlan,
    private readonly random: Random,
  ) {
    this.#circuit = session.meeting.circuit;
    this.#control = new RaceControl(session, plan.laps);
    this.#start = session.start + 3 * MINUTE + random.int(0, 40 * SECOND);
    this.#racers = plan.cars.map((car) => ({
      entrant: car.slot.entrant,
      laps: [],
      stints: [{ firstLap: 1, compound: car.compound, ageAtStart: car.compound === "SOFT" ? 3 : 0 }],
      stops: [],
      plan: car,
      pace: car.slot.entrant.pace + RACE_TRIM + random.noise(plan.story.startsWet ? 0.004 : 0.002),
      time: this.#start,
      sectorsDone: 0,
      ending: undefined,
    }));
  }

  run(): Outcome {
    const { session, plan } = this;
    for (let racer = this.#earliest(); racer; racer = this.#earliest()) this.#advance(racer);
    const start = this.#start;
    const { placings, rulings } = classify(session, plan, this.#racers, start, this.random);
    const messages = [
      pitExitOpen(session.start - 40 * MINUTE),
      ...status(session, start, "STARTED"),
      ...this.#control.messages,
      ...chequeredFlag(session, this.#flagFalls),
      ...rulings,
    ];
    const end = Math.max(...this.#racers.map((racer) => racer.time));
    const rainUntil = plan.story.startsWet ? start + (end - start) * 0.4 : null;
    return { session, start, end, cars: this.#racers, placings, messages, rainUntil };
  }

  #earliest(): Racer | undefined {
    let earliest: Racer | undefined;
    for (const racer of this.#racers) if (!racer.ending && racer.time < (earliest?.time ?? Infinity)) earliest = racer;
    return earliest;
  }

  #advance(racer: Racer): void {
    const sector = racer.sectorsDone % 3;
    if (sector === 0 && racer.time >= this.#flagFalls) {
      racer.ending = "Finished";
      return;
    }
    const lap = sector === 0 ? newLap(racer, racer.time) : cycle(racer.laps, -1);
    const { retirement } = racer.plan;
    if (sector === 1 && retirement?.lap === lap.number) {
      racer.ending = retirement.cause;
      const leaderLap = Math.ceil(this.#leaderSectors / 3);
      this.#control.carStopped(racer.time, this.random.int(5, 9), leaderLap, retirement.brings);
      return;
    }
    const pitLoss = sector === 0 ? this.#leavePits(racer, lap) : sector === 2 ? this.#enterPits(racer, lap) : 0;
    // The safety car picks up the first car that stays out.
    const isLeader = racer.sectorsDone >= this.#leaderSectors && pitLoss === 0;
    const alone = racer.time + Math.round(this.#sectorTime(racer, lap, sector, isLeader)) + pitLoss;
    const exit =
      pitLoss > 0 ? this.#throughPits(racer, sector, alone, pitLoss) : this.#throughTraffic(racer, lap, sector, alone);
    if (isLeader) this.#leaderSectors = racer.sectorsDone + 1;
    if (isLeader && sector === 2) this.#control.leaderNearsLine(lap.number, racer.time, exit);
    if (sector === 2 && lap.number === this.plan.laps) this.#flagFalls = Math.min(this.#flagFalls, exit);
    lap.sectors.push(exit - racer.time);
    racer.time = exit;
    racer.sectorsDone += 1;
  }

  #sectorTime(racer: Racer, lap: Lap, sector: number, isLeader: boolean): number {
    const { random, plan } = this;
    const reference = this.#circuit.referenceLapMs * cycle(this.#circuit.sectorShares, sector);
    const state = this.#control.stateAt(racer.time);
    if (state === "safety car" && isLeader) return reference * (SAFETY_CAR_PACE + random.noise(0.02));
    if (this.#control.restartAfter(lap.number - 1)) return reference * NEUTRAL_PACE["red flag"];
    if (state !== "green") return reference * (NEUTRAL_PACE[state] + random.noise(0.004));

    const { compound, firstLap, ageAtStart } = cycle(racer.stints, -1);
    const wetness = wetnessOn(plan, lap.number);
    const tyres = tyreLoss(this.#circuit, compound, ageAtStart + lap.number - firstLap, wetness);
    const fuel = FUEL_PER_LAP * (plan.laps - lap.number);
    const mistake = random.chance(0.006 + 0.03 * wetness) ? random.between(600, 3000) : 0;
    const driving = reference * (racer.pace + tyres + fuel + random.noise(0.003 + 0.008 * wetness)) + mistake;
    if (racer.sectorsDone > 0) return driving;
    const fromSlot = racer.plan.slot.fromPitLane ? 9000 : 320 * this.#racers.indexOf(racer);
    return driving + 2800 + fromSlot + random.noise(300);
  }

  /** When a car leaves the sector, given when it would on an empty track. Passing takes a pace advantage and luck. */
  #throughTraffic(racer: Racer, lap: Lap, sector: number, alone: number): number {
    const ahead = this.#ahead[sector];
    const isGreen = this.#control.stateAt(racer.time) === "green" && !this.#control.restartAfter(lap.number - 1);
    let exit = alone;
    if (ahead) {
      const following = ahead.exit + this.random.int(250, isGreen ? 600 : 900);
      const isLapping = ahead.sectorsDone < racer.sectorsDone;
      const odds = (ahead.exit + 400 - alone) / (this.#circuit.isStreet ? 2200 : 1100);
      const passes = isGreen && ahead.isGreen && (isLapping || racer.sectorsDone === 0 || this.random.chance(odds));
      if (alone < following) exit = passes ? Math.min(alone, ahead.exit - this.random.int(60, 200)) : following;
      if (sector === 0) lap.hasDrs = isGreen && lap.number > 1 && exit - ahead.exit < SECOND && !this.#isWet(lap);
    }
    if (!ahead || exit > ahead.exit) this.#ahead[sector] = { exit, sectorsDone: racer.sectorsDone, isGreen };
    return exit;
  }

  /** A stopping car holds nobody up, but cannot use the pit lane to jump a queue behind the safety car. */
  #throughPits(racer: Racer, sector: number, alone: number, pitLoss: number): number {
    const queue = this.#control.stateAt(racer.time) === "safety car" ? this.#ahead[sector] : undefined;
    return Math.max(alone, (queue?.exit ?? 0) + Math.round(pitLoss / 2));
  }

  #isWet(lap: Lap): boolean {
    return wetnessOn(this.plan, lap.number) > 0.3;
  }

  /** Decides whether to stop, and returns the time that costs before the line. */
  #enterPits(racer: Racer, lap: Lap): number {
    if (this.#control.restartAfter(lap.number)) {
      lap.isPitIn = true;
      return 0;
    }
    const next = racer.plan.stops[0];
    if (!next || lap.number >= this.plan.laps - 1) return 0;
    const isCheap = this.#control.stateAt(racer.time).endsWith("safety car") && !this.#isWet(lap) && !lap.isPitOut;
    lap.isPitIn = next.lap - lap.number <= (isCheap ? this.plan.laps * 0.2 : 0);
    return lap.isPitIn ? PIT_ENTRY_MS : 0;
  }

  /** Changes tyres if the last lap ended in the pit lane, and returns the time that costs after the line. */
  #leavePits(racer: Racer, lap: Lap): number {
    if (!racer.laps.at(-2)?.isPitIn) return 0;
    const { random } = this;
    const planned = racer.plan.stops.shift();
    const restart = this.#control.restartAfter(lap.number - 1);
    const fumble = random.chance(0.08) ? random.int(10, 50) * 100 : 0;
    const crew = 2000 + 100 * Math.round((racer.entrant.team.id % 5) * 0.8 + random.between(0, 6));
    const repair = planned?.isRepair ? this.#circuit.referenceLapMs + 25 * SECOND : 0;
    const penalty = planned?.servesPenalty ? PENALTY_MS : 0;
    const standing = restart
      ? restart + this.#queuedForRestart++ * 1200 - racer.time
      : crew + fumble + repair + penalty;
    const laneMs = this.#circuit.pitLaneMs + standing + (restart ? 0 : random.int(0, 500));
    const afterLine = laneMs - PIT_ENTRY_MS;
    lap.isPitOut = true;
    lap.standingBefore = standing;
    racer.stints.push({ firstLap: lap.number, compound: planned?.compound ?? "MEDIUM", ageAtStart: 0 });
    racer.stops.push({
      lap: lap.number - 1,
      exit: racer.time + afterLine,
      laneMs,
      standingMs: restart ? null : standing,
    });
    if (penalty > 0) {
      this.#control.messages.push(
        ...falseStartRulings(this.session, racer.entrant, this.#start, racer.time + afterLine),
      );
    }
    return afterLine;
  }
}
