import * as z from "zod";
import { UsageError } from "../common/errors.js";

export const SESSION_NAMES = [
  "Practice 1",
  "Practice 2",
  "Practice 3",
  "Sprint Qualifying",
  "Sprint",
  "Qualifying",
  "Race",
] as const;
export type SessionName = (typeof SESSION_NAMES)[number];

const DEFAULT_LAST_SEASON = 2025;

const schema = z.object({
  /** Changes form and results, but not the calendar, the names or the incidents. */
  seed: z.int().default(1),
  /** Left out, the seasons end in 2025. */
  firstSeason: z.int().min(1950).max(2200).optional(),
  seasons: z.int().min(1).max(60).default(1),
  /** Weekends in each season. */
  races: z.int().min(1).max(24).default(8),
  laps: z.int().min(5).max(78).default(32),
  drivers: z.int().min(2).max(26).default(20),
  sessions: z.array(z.enum(SESSION_NAMES)).min(1).readonly().default(SESSION_NAMES),
  /** How many of each session's first finishers have car data and location. */
  telemetryCars: z.int().min(0).max(26).default(26),
  /** Seasons before the first, which only the history has. */
  earlierSeasons: z.int().min(0).max(60).default(11),
  earlierRaces: z.int().min(1).max(24).default(16),
  /** Whether the OpenF1 rows have the real feed's faults. */
  faults: z.boolean().default(true),
});

export type SampleOptions = z.input<typeof schema>;
export type Settings = Readonly<Required<z.output<typeof schema>> & { firstSeason: number }>;

export function settingsFrom(options: SampleOptions): Settings {
  const parsed = schema.safeParse(options);
  if (!parsed.success) throw new UsageError(`The sample's options are out of range:\n${z.prettifyError(parsed.error)}`);
  return { ...parsed.data, firstSeason: parsed.data.firstSeason ?? DEFAULT_LAST_SEASON - parsed.data.seasons + 1 };
}
