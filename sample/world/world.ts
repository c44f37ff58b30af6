import { HOUR } from "../clock.js";
import { cycle, range, remember } from "../lists.js";
import { type SampleOptions, type Settings, settingsFrom } from "../options.js";
import { type GridSlot, gridFrom } from "../simulation/grid.js";
import type { Outcome, Placing } from "../simulation/outcome.js";
import { simulateRace } from "../simulation/race.js";
import { simulatePractice, simulateQualifying } from "../simulation/timed-sessions.js";
import { isQualifying, isRace, type Meeting, meetingsOf, type Session, sessionOf } from "./calendar.js";
import { entrantsOf } from "./entrants.js";

const OUTCOMES_KEPT = 32;

/** The fictional championship that both sources describe. A session is simulated when first asked for. */
export class World {
  readonly settings: Settings;
  /** The seasons that OpenF1 has. */
  readonly years: readonly number[];
  readonly #calendars = new Map<number, Meeting[]>();
  readonly #outcomes = new Map<number, Outcome>();
  readonly #placings = new Map<number, readonly Placing[]>();

  constructor(options: SampleOptions = {}) {
    this.settings = settingsFrom(options);
    this.years = range(this.settings.seasons, this.settings.firstSeason);
  }

  /** The evening when the last weekend has qualified but not raced. */
  get eveOfLastRace(): number {
    return sessionOf(cycle(this.meetingsOf(cycle(this.years, -1)), -1), "Qualifying").end + 3 * HOUR;
  }

  meetingsOf(year: number): readonly Meeting[] {
    return remember(this.#calendars, year, () => meetingsOf(this.settings, year));
  }

  outcomeOf(session: Session): Outcome {
    return remember(this.#outcomes, session.key, () => this.#simulate(session), OUTCOMES_KEPT);
  }

  /** Kept for good, unlike the laps, because every later championship table needs them. */
  placingsOf(session: Session): readonly Placing[] {
    return remember(this.#placings, session.key, () => this.outcomeOf(session).placings);
  }

  gridSetBy(qualifying: Session): GridSlot[] {
    return gridFrom(this.settings, qualifying, this.placingsOf(qualifying));
  }

  #simulate(session: Session): Outcome {
    const { meeting } = session;
    if (isRace(session)) {
      const qualifying = sessionOf(meeting, session.name === "Race" ? "Qualifying" : "Sprint Qualifying");
      return simulateRace(this.settings, session, this.gridSetBy(qualifying));
    }
    const simulate = isQualifying(session) ? simulateQualifying : simulatePractice;
    return simulate(this.settings, session, entrantsOf(this.settings, meeting.year, meeting.round));
  }
}
