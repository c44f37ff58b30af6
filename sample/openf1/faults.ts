import type { EndpointName } from "../../schemas/openf1/contracts.js";
import { cycle } from "../lists.js";
import type { SessionName } from "../options.js";
import type { Random } from "../random.js";
import { bestLap, type Outcome } from "../simulation/outcome.js";
import type { Row } from "./row.js";

/** A way in which the real feed is known to go wrong. */
interface Fault {
  readonly endpoint: EndpointName;
  /** Left out, every session has the fault. Rounds repeat after eight. */
  readonly where?: readonly [SessionName, ...rounds: number[]];
  readonly spoil: (rows: Row[], outcome: Outcome, random: Random) => Row[];
}

const ROUNDS_IN_CYCLE = 8;

const change = (rows: Row[], isHit: (row: Row, index: number) => boolean, patch: (row: Row) => Row): Row[] =>
  rows.map((row, index) => (isHit(row, index) ? { ...row, ...patch(row) } : row));
const repeatOne = (rows: Row[]): Row[] => rows.flatMap((row, index) => (index === 1 ? [row, { ...row }] : [row]));
const numberIn = ({ placings }: Outcome, place: number): number => cycle(placings, place - 1).entrant.number;
const isLap = (row: Row, outcome: Outcome, place: number, lap: number): boolean =>
  row.driver_number === numberIn(outcome, place) && row.lap_number === lap;

const FAULTS: Readonly<Record<string, Fault>> = {
  "a driver listed twice": { endpoint: "drivers", where: ["Race", 1, 5], spoil: repeatOne },
  "a second row for a driver, without the team": {
    endpoint: "drivers",
    where: ["Race", 1, 2],
    spoil: (rows) => [{ ...rows[0], team_name: null, team_colour: null, headshot_url: null }, ...rows],
  },
  "colours in lower case and no countries": {
    endpoint: "drivers",
    where: ["Qualifying", 2],
    spoil: (rows) =>
      rows.map((row) => ({ ...row, team_colour: String(row.team_colour).toLowerCase(), country_code: null })),
  },
  "an untimed first lap": {
    endpoint: "laps",
    where: ["Race", 1, 6],
    spoil: (rows) =>
      change(
        rows,
        (row) => row.lap_number === 1,
        () => ({ date_start: null, lap_duration: null, duration_sector_1: null }),
      ),
  },
  "a missing lap": {
    endpoint: "laps",
    where: ["Race", 2, 7],
    spoil: (rows, outcome) => {
      const winner = outcome.cars.find((car) => car.entrant.number === numberIn(outcome, 1));
      const lost = bestLap(winner?.laps ?? [])?.number === 3 ? 2 : 3;
      return rows.filter((row) => !isLap(row, outcome, 1, lost));
    },
  },
  "sectors that do not add up": {
    endpoint: "laps",
    where: ["Race", 2],
    spoil: (rows, outcome) =>
      change(
        rows,
        (row) => isLap(row, outcome, 2, 2),
        (row) => ({ duration_sector_1: Math.round(Number(row.duration_sector_1) * 1000 + 700) / 1000 }),
      ),
  },
  "missing speeds and mini-sectors": {
    endpoint: "laps",
    spoil: (rows, _, random) =>
      rows.map((row) => ({
        ...row,
        ...(random.chance(0.15) && { i1_speed: null }),
        ...(random.chance(0.08) && { st_speed: null }),
        ...(random.chance(0.05) && { segments_sector_1: [null, ...(row.segments_sector_1 as number[]).slice(1)] }),
      })),
  },
  "stints that share a lap": {
    endpoint: "stints",
    where: ["Race", 1],
    spoil: (rows) =>
      change(
        rows,
        (row) => row.stint_number !== 1,
        (row) => ({ lap_start: Number(row.lap_start) - 1 }),
      ),
  },
  "a stint that ends before it starts, on an unknown tyre": {
    endpoint: "stints",
    where: ["Race", 2],
    spoil: (rows, outcome) => {
      const last = rows.findLast((row) => row.driver_number === numberIn(outcome, 2));
      const [stint_number, lap_start] = [Number(last?.stint_number) + 1, Number(last?.lap_end) + 1];
      return [...rows, { ...last, stint_number, lap_start, compound: null }];
    },
  },
  "stops but no pit rows": { endpoint: "pit", where: ["Race", 5], spoil: () => [] },
  "runs but no pit rows": { endpoint: "pit", where: ["Qualifying", 2], spoil: () => [] },
  "no standing times": {
    endpoint: "pit",
    where: ["Race", 2, 3],
    spoil: (rows) => rows.map((row) => ({ ...row, stop_duration: null })),
  },
  "a reading sent twice": { endpoint: "weather", where: ["Race", 1], spoil: repeatOne },
  "a message sent twice": { endpoint: "race_control", where: ["Race", 2], spoil: repeatOne },
  "gaps that are null or spelt another way": {
    endpoint: "intervals",
    spoil: (rows, _, random) =>
      rows.map((row) => {
        if (random.chance(0.003)) return { ...row, gap_to_leader: null, interval: null };
        if (row.gap_to_leader !== "+1 LAP") return row;
        return { ...row, gap_to_leader: random.pick(["+1 LAP", "1 L", "1L"]) };
      }),
  },
  "a sample sent twice": { endpoint: "car_data", spoil: repeatOne },
  "pedals at 104 while the car is switched off": {
    endpoint: "car_data",
    spoil: (rows) =>
      change(
        rows,
        (_, index) => index < 20,
        () => ({ throttle: 104, brake: 104 }),
      ),
  },
};

export function withFaults(endpoint: EndpointName, rows: Row[], outcome: Outcome, random: Random): Row[] {
  const { name, meeting } = outcome.session;
  const round = ((meeting.round - 1) % ROUNDS_IN_CYCLE) + 1;
  return Object.values(FAULTS)
    .filter((fault) => fault.endpoint === endpoint)
    .filter(({ where }) => !where || (where[0] === name && where.includes(round)))
    .reduce((spoilt, fault) => fault.spoil(spoilt, outcome, random), rows);
}
