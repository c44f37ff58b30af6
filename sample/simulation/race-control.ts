import { MINUTE, SECOND } from "../clock.js";
import type { Session } from "../world/calendar.js";
import { flag, hasNewWording, localTimeText, note, pitExitOpen, status } from "./messages.js";
import type { Message } from "./outcome.js";
import type { Neutralisation } from "./race-plan.js";

interface Period {
  readonly kind: Neutralisation;
  readonly from: number;
  /** Unknown for a safety car until it is called in. */
  until: number;
  /** The leader's last lap behind the safety car, or the lap after which everyone waits in the pit lane. */
  readonly lastLap: number;
}

/** Neutralises the race and says so. A race has at most one neutralised period. */
export class RaceControl {
  readonly messages: Message[] = [];
  readonly #session: Session;
  readonly #laps: number;
  #period: Period | undefined;

  constructor(session: Session, laps: number) {
    this.#session = session;
    this.#laps = laps;
  }

  stateAt(time: number): Neutralisation | "green" {
    const period = this.#period;
    return period && time >= period.from && time < period.until ? period.kind : "green";
  }

  /** When the race resumes, if a red flag sends the cars into the pit lane at the end of this lap. */
  restartAfter(lap: number): number | undefined {
    return this.#period?.kind === "red flag" && this.#period.lastLap === lap ? this.#period.until : undefined;
  }

  carStopped(time: number, marshalSector: number, leaderLap: number, response?: Neutralisation): void {
    const inSector = (at: number, colour: string): Message => ({
      ...flag(at, colour, `${colour} IN TRACK SECTOR ${marshalSector}`),
      sector: marshalSector,
    });
    this.messages.push(inSector(time, response ? "DOUBLE YELLOW" : "YELLOW"), inSector(time + 25 * SECOND, "CLEAR"));
    const from = time + 8 * SECOND;
    if (response === "safety car") this.#deploySafetyCar(from, leaderLap);
    if (response === "virtual safety car") this.#deployVirtualSafetyCar(from, leaderLap);
    if (response === "red flag") this.#suspend(from, leaderLap);
  }

  /** Told each time the leader sets off into a lap's last sector. */
  leaderNearsLine(lap: number, enters: number, crosses: number): void {
    const period = this.#period;
    if (period?.kind !== "safety car" || lap < period.lastLap || period.until < Infinity) return;
    period.until = crosses - 3 * SECOND;
    this.#safetyCarSays(enters, "SAFETY CAR IN THIS LAP");
    this.messages.push(flag(period.until, "CLEAR", "TRACK CLEAR"));
  }

  #deploySafetyCar(from: number, leaderLap: number): void {
    const lastLap = leaderLap + Math.min(4, Math.ceil(this.#laps / 12));
    this.#period = { kind: "safety car", from, until: Infinity, lastLap };
    this.#safetyCarSays(from, "SAFETY CAR DEPLOYED");
  }

  #deployVirtualSafetyCar(from: number, leaderLap: number): void {
    const until = from + Math.min(150, 40 + 3 * this.#laps) * SECOND;
    const name = hasNewWording(this.#session) ? "VSC" : "VIRTUAL SAFETY CAR";
    this.#period = { kind: "virtual safety car", from, until, lastLap: leaderLap };
    this.#safetyCarSays(from, `${name} DEPLOYED`);
    this.#safetyCarSays(until - 12 * SECOND, `${name} ENDING`);
    this.messages.push(flag(until, "CLEAR", "TRACK CLEAR"));
  }

  #suspend(from: number, leaderLap: number): void {
    const session = this.#session;
    const until = Math.ceil(from / MINUTE + 18) * MINUTE;
    this.#period = { kind: "red flag", from, until, lastLap: leaderLap };
    this.messages.push(
      hasNewWording(session) ? note(from, "RED FLAG - RACE SUSPENDED") : flag(from, "RED", "RED FLAG"),
      ...status(session, from, "ABORTED"),
      // As in the real feed, the track is clear long before the race resumes.
      flag(from + 6 * MINUTE, "CLEAR", "TRACK CLEAR"),
      note(until - 10 * MINUTE, `RACE WILL RESUME AT ${localTimeText(session, until).slice(0, 5)}`),
      pitExitOpen(until),
      ...status(session, until, "STARTED"),
    );
  }

  #safetyCarSays(time: number, text: string): void {
    this.messages.push({ time, category: "SafetyCar", text });
  }
}
