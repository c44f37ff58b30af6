import { MINUTE, SECOND } from "../clock.js";
import { cycle } from "../lists.js";
import type { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { carText, deleteLap, flag, note } from "./messages.js";
import { bestLap, durationOf, finishedLaps, type Message, type Placing } from "./outcome.js";
import type { RacePlan } from "./race-plan.js";
import type { Racer } from "./racer.js";

const RACE_POINTS = [25, 18, 15, 12, 10, 8, 6, 4, 2, 1];
const SPRINT_POINTS = [8, 7, 6, 5, 4, 3, 2, 1];
export const PENALTY_MS = 5 * SECOND;
/** A car is classified when it has covered this share of the winner's laps. */
const CLASSIFIED_SHARE = 0.9;

/** The official result, and the messages that explain where it differs from the order on the road. */
export function classify(
  session: Session,
  { story, laps: distance }: RacePlan,
  racers: readonly Racer[],
  start: number,
  random: Random,
): { placings: Placing[]; rulings: Message[] } {
  const finishers = racers.filter((racer) => racer.ending === "Finished").sort(onTheRoad);
  const leadLap = finishers.slice(1).filter((racer) => racer.laps.length === distance);
  const penalised = story.hasPenalty ? leadLap.at(1) : undefined;
  const disqualified = story.hasDisqualification ? finishers.at(4) : undefined;
  const rulings = trackLimits(session, finishers, random);
  if (penalised) {
    const offence = story.neutralisation ? "SAFETY CAR INFRINGEMENT" : "CAUSING A COLLISION";
    rulings.push(note(penalised.time - MINUTE, `FIA STEWARDS: ${penaltyText(penalised.entrant, offence)}`));
  }
  for (const { entrant, laps, time } of finishers.filter((racer) => racer.laps.length < distance)) {
    const text = `WAVED BLUE FLAG FOR ${carText(entrant)}`;
    rulings.push({ ...flag((cycle(laps, -1).start + time) / 2, "BLUE", text), driverNumber: entrant.number });
  }

  const points = session.name === "Sprint" ? SPRINT_POINTS : RACE_POINTS;
  const placings = racers
    .map((racer) => {
      const laps = finishedLaps(racer).length;
      const status: Placing["status"] = racer === disqualified ? "Disqualified" : (racer.ending ?? "Finished");
      const isClassified = status === "Finished" || (racer !== disqualified && laps >= distance * CLASSIFIED_SHARE);
      const group = isClassified ? 0 : racer === disqualified ? 2 : 1;
      return { racer, laps, status, group, timeMs: racer.time - start + (racer === penalised ? PENALTY_MS : 0) };
    })
    .sort((a, b) => a.group - b.group || b.laps - a.laps || a.timeMs - b.timeMs)
    .map(({ racer, laps, status, group, timeMs }, index): Placing => {
      const best = bestLap(racer.laps);
      return {
        entrant: racer.entrant,
        position: group === 0 ? index + 1 : null,
        status,
        laps,
        points: group === 0 ? (points[index] ?? 0) : 0,
        timeMs: status === "Finished" ? timeMs : null,
        bestMs: best ? [durationOf(best)] : [],
      };
    });
  return { placings, rulings };
}

/** The penalty for a false start. From 2025 the stewards also say when it has been served. */
export function falseStartRulings(session: Session, entrant: Entrant, start: number, servedAt: number): Message[] {
  const text = penaltyText(entrant, "FALSE START");
  const given = note(start + MINUTE, `FIA STEWARDS: ${text}`);
  const served = note(servedAt + 30 * SECOND, `FIA STEWARDS: PENALTY SERVED - ${text}`);
  return session.meeting.year >= 2025 ? [given, served] : [given];
}

function penaltyText(entrant: Entrant, offence: string): string {
  return `${PENALTY_MS / SECOND} SECOND TIME PENALTY FOR ${carText(entrant)} - ${offence}`;
}

function onTheRoad(a: Racer, b: Racer): number {
  return finishedLaps(b).length - finishedLaps(a).length || a.time - b.time;
}

/** Deletes a few laps, never a driver's best, so that both sources name the same fastest laps. */
function trackLimits(session: Session, finishers: readonly Racer[], random: Random): Message[] {
  return random
    .shuffled(finishers)
    .slice(0, Math.ceil(finishers.length / 5))
    .flatMap(({ entrant, laps }) => {
      const best = bestLap(laps);
      const limit = (best ? durationOf(best) : 0) * 1.05;
      const candidates = laps.filter((lap) => lap !== best && lap.number > 1 && durationOf(lap) < limit);
      return candidates.length > 0 ? deleteLap(session, entrant, random.pick(candidates), random) : [];
    });
}
