import { numbersIn, type Span, spansOf } from "../../charts/runs.js";
import { rowsOf } from "../../data.js";
import { counted, number } from "../../format.js";
import { groupBy, total } from "../../lists.js";
import { type Child, el, prose, separated } from "../../ui/dom.js";
import type { Drive, Lap, RaceContext } from "./context.js";
import { codeLink } from "./drivers.js";

/** Whether a lap that is held has what a chart draws. */
export type IsKnown = (lap: Lap) => boolean;

export const hasPlace: IsKnown = (lap) => lap.running_position !== null;
const isHeld: IsKnown = () => true;

/** The laps that a car drove and that are not known. */
export function unknownLaps({ lastLap, laps }: Drive, isKnown = isHeld): number[] {
  return numbersIn([1, lastLap]).filter((number) => {
    const lap = laps.get(number);
    return !lap || !isKnown(lap);
  });
}

/** The laps that are unknown for at least this share of the cars that drove them. */
export function unknownSpans(drives: readonly Drive[], isKnown: IsKnown, share: number): Span[] {
  const unknown = groupBy(
    drives.flatMap((drive) => unknownLaps(drive, isKnown)),
    (lap) => lap,
  );
  const laps = [...unknown].flatMap(([lap, cars]) =>
    cars.length >= share * drives.filter(({ lastLap }) => lastLap >= lap).length ? [lap] : [],
  );
  return spansOf(laps.sort((a, b) => a - b));
}

/** "lap 3", or "laps 2 to 24, 30". */
export function lapsInWords(spans: readonly Span[]): string {
  const noun = spans.length === 1 && spans[0]?.[0] === spans[0]?.[1] ? "lap" : "laps";
  return `${noun} ${spans.map(([first, last]) => (first === last ? first : `${first} to ${last}`)).join(", ")}`;
}

export function lacksRaceControl({ page }: RaceContext): boolean {
  const [coverage] = rowsOf<{ missing_endpoints: string }>(page, "coverage").all;
  return coverage?.missing_endpoints.includes("race_control") ?? true;
}

/** Says whose laps are missing, and which. A stray lap gets a quiet line, and more than one in a hundred a warning. */
export function missingLapsNotice({ race, drives }: RaceContext): Child {
  const missing = total(drives.map((drive) => unknownLaps(drive).length));
  const driven = total(drives.map(({ lastLap }) => lastLap));
  if (missing === 0) return false;
  const command = `f1lake backfill --session ${race.session_key}`;
  if (!race.has_laps) {
    const text = `The lake has no laps of this race, so there are no lap charts, passes or pace. \`${command}\` fetches what OpenF1 has.`;
    return el("p", "notice warning", ...prose(text));
  }
  const isStray = missing <= driven / 100;
  return el(
    "p",
    isStray ? "note" : "notice warning",
    `The lake lacks ${number(missing)} of this race's ${counted(driven, "lap")}: `,
    ...separated(whoseLaps(drives), "; "),
    ". Lines break there, and fastest laps, pace and passes rest on the laps held.",
    ...(isStray ? [] : prose(` \`${command} --force\` asks again.`)),
  );
}

/** First the laps that every car lacks, and then the cars that lack the same others. */
function whoseLaps(drives: readonly Drive[]): Child[][] {
  const common = unknownSpans(drives, isHeld, 1);
  const commonLaps = common.flatMap(numbersIn);
  const alike = groupBy(drives, (drive) => {
    const own = unknownLaps(drive).filter((lap) => !commonLaps.includes(lap));
    return own.length > 0 && (drive.laps.size === 0 ? "every lap" : lapsInWords(spansOf(own)));
  });
  const codes = (cars: readonly Drive[]): Child[] => separated(cars.map(({ driver }) => codeLink(driver)));
  return [
    ...(common.length > 0 ? [[`${lapsInWords(common)} of every car`]] : []),
    ...[...alike].flatMap(([laps, cars]) => (laps ? [[`${laps} of `, ...codes(cars)]] : [])),
  ];
}
