import { durationText, SECOND, timeOfDayText } from "../clock.js";
import type { Random } from "../random.js";
import type { Session } from "../world/calendar.js";
import type { Entrant } from "../world/entrants.js";
import { durationOf, endOf, type Lap, type Message } from "./outcome.js";

/** Race control's wording changed in 2026, and the feed gained session statuses. */
export function hasNewWording(session: Session): boolean {
  return session.meeting.year >= 2026;
}

export function flag(time: number, colour: string, text: string): Message {
  return { time, category: "Flag", flag: colour, text };
}

export function note(time: number, text: string): Message {
  return { time, category: "Other", text };
}

export function status(session: Session, time: number, state: "STARTED" | "ABORTED" | "FINISHED"): Message[] {
  return hasNewWording(session) ? [{ time, category: "SessionStatus", text: `SESSION ${state}` }] : [];
}

export function pitExitOpen(time: number): Message {
  return flag(time, "GREEN", "GREEN LIGHT - PIT EXIT OPEN");
}

export function chequeredFlag(session: Session, time: number): Message[] {
  return [flag(time, "CHEQUERED", "CHEQUERED FLAG"), ...status(session, time, "FINISHED")];
}

export function carText({ number, driver }: Entrant): string {
  return `CAR ${number} (${driver.code})`;
}

export function localTimeText(session: Session, time: number): string {
  return timeOfDayText(time + session.meeting.circuit.utcOffset);
}

/** Deletes a lap for track limits. Now and then the stewards think again, and it stands. */
export function deleteLap(session: Session, entrant: Entrant, lap: Lap, random: Random): Message[] {
  const subject = `${carText(entrant)} TIME ${durationText(durationOf(lap))}`;
  const place = `TURN ${random.int(1, 14)} LAP ${lap.number} ${localTimeText(session, lap.start + 30 * SECOND)}`;
  const deletion = note(endOf(lap) + 20 * SECOND, `${subject} DELETED - TRACK LIMITS AT ${place}`);
  lap.isDeleted = random.chance(0.88);
  return lap.isDeleted ? [deletion] : [deletion, note(endOf(lap) + 75 * SECOND, `${subject} WILL BE REINSTATED`)];
}
