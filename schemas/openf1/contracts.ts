import * as z from "zod";

// A field without `.optional()` must be present in a reply, or the source has drifted. `.nullable()` lets it be null.

const int = (description: string) => z.int32().describe(description);
const number = (description: string) => z.number().describe(description);
const text = (description: string) => z.string().describe(description);
const flag = (description: string) => z.boolean().describe(description);
const instant = (description: string) => z.iso.datetime({ offset: true, local: true }).describe(description);
const numberOrText = z.union([z.number(), z.string()]);
const resultCell = z.union([z.number(), z.string(), z.array(numberOrText.nullable())]);
const segments = (sector: number) =>
  z
    .array(z.int32().nullable())
    .describe(`Mini-sectors of sector ${sector}: 0 none, 2048 yellow, 2049 green, 2051 purple, 2064 pit lane.`)
    .nullish();

const meeting_key = int("OpenF1's id of the race weekend or test.");
const session_key = int("OpenF1's id of the session.");
const driver_number = int("Car number.");
const date = instant("When it happened.");
const inSession = { meeting_key, session_key };
const ofDriver = { ...inSession, driver_number };

const venue = {
  year: int("Championship year."),
  location: text("Town or region of the circuit.").nullish(),
  country_key: int("OpenF1's id of the host country.").nullish(),
  country_code: text("Three-letter code of the host country.").nullish(),
  country_name: text("Host country.").nullish(),
  circuit_key: int("OpenF1's id of the circuit.").nullish(),
  circuit_short_name: text("Short name of the circuit.").nullish(),
  gmt_offset: text("Local time's offset from UTC, such as -04:00:00.").nullish(),
  is_cancelled: flag("Whether OpenF1 has marked it as cancelled.").nullish(),
};

const standing = {
  position_start: int("Championship position before the session.").nullish(),
  position_current: int("Championship position after the session.").nullable(),
  points_start: number("Points before the session.").nullish(),
  points_current: number("Points after the session.").nullable(),
};

export const CONTRACTS = {
  meetings: z.object({
    meeting_key,
    meeting_name: text("Name of the weekend, such as Abu Dhabi Grand Prix."),
    meeting_official_name: text("Full name, with the sponsor.").nullish(),
    meeting_code: text("Short code of the weekend, in older replies.").nullish(),
    ...venue,
    country_flag: text("Address of the flag's image.").nullish(),
    circuit_type: text("Permanent, or a temporary street or road circuit.").nullish(),
    circuit_info_url: text("Address of a description of the circuit.").nullish(),
    circuit_image: text("Address of a drawing of the circuit.").nullish(),
    date_start: instant("Scheduled start."),
    date_end: instant("Scheduled end.").nullish(),
  }),
  sessions: z.object({
    ...inSession,
    session_name: text("Race, Sprint, Qualifying, Sprint Qualifying, Practice 1 to 3, or a test's Day 1 to 3."),
    session_type: text("OpenF1's broad type. It differs between years for sprints, so select by name.").nullish(),
    ...venue,
    date_start: instant("Scheduled start."),
    date_end: instant("Scheduled end.").nullable(),
  }),
  drivers: z.object({
    ...ofDriver,
    full_name: text("Driver's name.").nullable(),
    broadcast_name: text("Name as shown on television.").nullish(),
    name_acronym: text("Driver's three-letter code.").nullish(),
    first_name: text("Given name.").nullish(),
    last_name: text("Family name.").nullish(),
    team_name: text("Team's name at the time.").nullable(),
    team_colour: text("Team colour in hex.").nullish(),
    headshot_url: text("Address of the driver's portrait.").nullish(),
    country_code: text("Driver's country. Deprecated.").nullish(),
  }),
  laps: z.object({
    ...ofDriver,
    lap_number: int("The driver's lap, counted from 1."),
    date_start: instant("Approximate start of the lap.").nullish(),
    lap_duration: number("Lap time.").nullable(),
    duration_sector_1: number("Time of sector 1.").nullish(),
    duration_sector_2: number("Time of sector 2.").nullish(),
    duration_sector_3: number("Time of sector 3.").nullish(),
    i1_speed: int("Speed at the first intermediate point.").nullish(),
    i2_speed: int("Speed at the second intermediate point.").nullish(),
    st_speed: int("Speed at the speed trap.").nullish(),
    is_pit_out_lap: flag("OpenF1's own mark that the lap began in the pit lane.").nullable(),
    segments_sector_1: segments(1),
    segments_sector_2: segments(2),
    segments_sector_3: segments(3),
  }),
  stints: z.object({
    ...ofDriver,
    stint_number: int("The driver's stint, counted from 1."),
    lap_start: int("First lap of the stint.").nullable(),
    lap_end: int("Last lap of the stint.").nullable(),
    compound: text("Tyre compound: SOFT, MEDIUM, HARD, INTERMEDIATE, WET, or an unknown kind.").nullable(),
    tyre_age_at_start: int("Laps the set had done before the stint. Used sets are sometimes given as 0.").nullish(),
  }),
  pit: z.object({
    ...ofDriver,
    lap_number: int("The in-lap.").nullable(),
    date: date.nullish(),
    lane_duration: number("Time in the pit lane.").nullish(),
    stop_duration: number(
      "Time standing still. Patchy, and absent before the 2024 United States Grand Prix.",
    ).nullish(),
    pit_duration: number("Deprecated name of lane_duration.").nullish(),
  }),
  position: z.object({ ...ofDriver, date, position: int("Place in the running order.") }),
  intervals: z.object({
    ...ofDriver,
    date,
    gap_to_leader: numberOrText.describe("Seconds behind the leader, or text such as +1 LAP.").nullable(),
    interval: numberOrText.describe("Seconds behind the car ahead, or text such as +1 LAP.").nullable(),
  }),
  race_control: z.object({
    ...inSession,
    date: date.nullable(),
    category: text("Kind of message: Flag, SafetyCar, Drs, SessionStatus, CarEvent or Other.").nullable(),
    message: text("The message.").nullable(),
    flag: text("The flag shown, if any.").nullish(),
    scope: text("Where the flag applies: Track, Sector or Driver.").nullish(),
    sector: int("Marshalling sector of the flag, which is not a timing sector.").nullish(),
    driver_number: int("The car concerned. Empty on most messages that name one in their text.").nullish(),
    lap_number: int("The leader's lap, in races.").nullish(),
    qualifying_phase: int("Phase of qualifying, 1 to 3.").nullish(),
  }),
  weather: z.object({
    ...inSession,
    date,
    air_temperature: number("Air temperature.").nullable(),
    track_temperature: number("Track temperature.").nullable(),
    humidity: number("Relative humidity.").nullish(),
    pressure: number("Air pressure.").nullish(),
    rainfall: int("1 while it rains, otherwise 0.").nullable(),
    wind_direction: int("Wind direction.").nullish(),
    wind_speed: number("Wind speed.").nullish(),
  }),
  session_result: z.object({
    ...ofDriver,
    position: numberOrText.describe("Classified place; null or text when not classified.").nullable(),
    number_of_laps: int("Laps completed.").nullish(),
    points: number("Points scored.").nullish(),
    dnf: flag("Did not finish.").nullish(),
    dns: flag("Did not start.").nullish(),
    dsq: flag("Disqualified.").nullish(),
    duration: resultCell.describe("Race time, best lap, or the best lap of each qualifying phase.").nullish(),
    gap_to_leader: resultCell.describe("Seconds, text such as +1 LAP, or one gap for each qualifying phase.").nullish(),
  }),
  starting_grid: z.object({
    ...ofDriver,
    position: int("Grid slot.").nullable(),
    lap_duration: number("The qualifying lap.").nullish(),
  }),
  overtakes: z.object({
    ...inSession,
    date,
    overtaking_driver_number: int("The car that moved ahead."),
    overtaken_driver_number: int("The car that dropped behind."),
    position: int("The place gained.").nullish(),
  }),
  car_data: z.object({
    ...ofDriver,
    date,
    speed: int("Speed.").nullable(),
    rpm: int("Engine revolutions a minute.").nullish(),
    n_gear: int("Gear, 0 for neutral.").nullish(),
    throttle: int("Throttle, 0 to 100.").nullable(),
    brake: int("100 while braking, otherwise 0.").nullable(),
    drs: int("DRS state: 10, 12 and 14 mean open. Null from 2026.").nullish(),
  }),
  location: z.object({
    ...ofDriver,
    date,
    x: int("Position along the circuit map's first axis, in tenths of a metre.").nullable(),
    y: int("Position along the circuit map's second axis, in tenths of a metre.").nullable(),
    z: int("Height, in tenths of a metre.").nullish(),
  }),
  team_radio: z.object({ ...ofDriver, date: date.nullable(), recording_url: text("Address of the recording.") }),
  championship_drivers: z.object({ ...ofDriver, ...standing }),
  championship_teams: z.object({ ...inSession, team_name: text("Team's name at the time.").nullable(), ...standing }),
};

export type EndpointName = keyof typeof CONTRACTS;
