import * as Plot from "@observablehq/plot";
import type { Measure } from "../../../page-data.js";
import { wholeTicks, widestText } from "../../charts/plot.js";
import { compact, lapTime, number } from "../../format.js";
import { distinct, extent } from "../../lists.js";

export interface ScaleChoices {
  readonly isFromZero?: boolean;
  readonly isLog?: boolean;
}

/** How one column's numbers or times are written, alone and along an axis. */
export interface Notation {
  write(amount: number): string;
  scale(ticks: number, choices: ScaleChoices): Plot.ScaleOptions;
  readonly margin: number;
}

const DAY_MS = 86_400_000;
const CLOCK_STEPS_S = [15, 30, 60, 120, 300, 600, 900, 1800, 3600];

export function numberNotation(amounts: readonly number[], name: string, measure: Measure | null): Notation {
  const [low, high] = amounts.length > 0 ? extent(amounts) : [0, 0];
  const span = high - low;
  const isWhole = amounts.every(Number.isInteger);
  // Years and keys take no thousands separator.
  const isName =
    isWhole && (/(_key|_id|_number)$/.test(name) || /season|year/i.test(name) || (low >= 1800 && high <= 2200));
  const perSecond = measure === "clock_ms" ? 1000 : measure === "clock_s" ? 1 : 0;
  const { write, tick } = perSecond
    ? clock(perSecond, span)
    : isName
      ? { write: String, tick: String }
      : quantity(amounts, span);
  const tickFormat = (value: number): string => (isWhole && !Number.isInteger(value) ? "" : tick(value));
  const finestStep = 10 ** Math.floor(Math.log10((span || Math.abs(high) || 1) / 4));
  return {
    write,
    margin: Math.max(36, widestText([low, high].map((end) => tick(Math.round(end / finestStep) * finestStep))) + 16),
    scale(ticks, { isFromZero, isLog }) {
      if (isLog) return logScale(amounts, ticks, tick);
      if (measure === "place" && !isFromZero) return placeScale(low, high, ticks);
      const reach = isFromZero ? Math.max(high, 0) - Math.min(low, 0) : span;
      const scale = { type: "linear", tickFormat } as const;
      const step = perSecond * (CLOCK_STEPS_S.find((each) => each * perSecond >= reach / ticks) ?? 0);
      if (step === 0 || reach / ticks <= 10 * perSecond)
        return { ...scale, ticks: isWhole ? Math.max(1, Math.min(ticks, reach)) : ticks };
      const domain = isFromZero ? undefined : [Math.floor(low / step) * step, Math.ceil(high / step) * step];
      return { ...scale, domain, ticks: Plot.numberInterval(step) };
    },
  };
}

interface Writers {
  write(amount: number): string;
  tick(amount: number): string;
}

function clock(perSecond: number, span: number): Writers {
  const seconds = span / perSecond;
  const decimals = seconds < 0.1 ? 3 : seconds < 1 ? 2 : seconds < 600 ? 1 : 0;
  return { write: (amount) => lapTime(amount / perSecond), tick: (amount) => lapTime(amount / perSecond, decimals) };
}

/** Every value gets the same decimals, so that they line up: as many as any needs, up to three. One too small for them keeps its own. */
function quantity(amounts: readonly number[], span: number): Writers {
  const largest = Math.max(0, extent(amounts.map(Math.abs))[1]);
  const most = largest >= 1000 && span >= 100 ? 1 : largest >= 0.1 ? 3 : 2 - Math.floor(Math.log10(largest || 1));
  const isExact = (decimals: number): boolean =>
    amounts.every((amount) => Math.abs(Number(amount.toFixed(decimals)) - amount) <= largest * 1e-7);
  const decimals = [0, 1, 2].find((each) => each < most && isExact(each)) ?? Math.min(most, 20);
  const aligned = new Intl.NumberFormat("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  const plain = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 12 });
  const isShortened = largest >= 10_000 && span >= largest / 50;
  const isExtreme = largest >= 1e15 || (largest > 0 && largest < 1e-6);
  const scientific = (amount: number): string => (amount === 0 ? "0" : Number(amount.toPrecision(4)).toExponential());
  // Adding zero turns -0 into 0.
  return isExtreme
    ? { write: scientific, tick: scientific }
    : {
        write: (amount) =>
          Math.abs(amount) < 10 ** -decimals && amount !== 0 ? number(amount) : aligned.format(amount + 0),
        tick: (amount) => (isShortened ? compact(amount + 0, 1000) : plain.format(amount + 0)),
      };
}

/** Labels every digit within a decade, 1, 2 and 5 over a few, and only powers of ten over more. */
function logScale(amounts: readonly number[], ticks: number, format: (value: number) => string): Plot.ScaleOptions {
  const [low, high] = extent(amounts.filter((amount) => amount > 0));
  const decades = Math.log10(high / low);
  const tickFormat = (value: number): string =>
    decades < 1 || /^[125]/.test(value.toExponential(2)) ? format(value) : "";
  // Plot leaves ticks unlabelled unless it is asked for ten, and draws only powers if asked for fewer than the decades.
  return { type: "log", tickFormat, ticks: decades >= 3 ? Math.min(ticks, Math.floor(decades)) : 10 };
}

/** From first place, with every place numbered if there is room. */
function placeScale(low: number, high: number, ticks: number): Plot.ScaleOptions {
  const domain: [number, number] = [Math.min(1, low), Math.max(2, Math.ceil(high))];
  const round = wholeTicks(domain, ticks * 3.5, 1);
  return { type: "linear", domain, ticks: distinct([1, ...round]), tickFormat: String };
}

export function timeNotation(amounts: readonly number[]): Notation {
  const [low, high] = extent(amounts);
  const areAll = (unit: number): boolean => amounts.every((amount) => amount % unit === 0);
  const length = areAll(DAY_MS) ? 10 : areAll(60_000) ? 16 : areAll(1000) ? 19 : 23;
  const write = (amount: number): string => new Date(amount).toISOString().slice(0, length).replace(/T(.*)/, " $1 UTC");
  return {
    write,
    margin: 64,
    scale(ticks) {
      const days = (high - low) / DAY_MS;
      // Dates have no hours to mark.
      if (days <= ticks && (length === 10 || days >= 3)) return { type: "utc", ticks: "day", tickFormat: dayOfMonth };
      const tickFormat =
        days < 3 && length > 10 ? timeOfDay(high - low, ticks) : days < ticks * 12 ? dayOfMonth : undefined;
      return { type: "utc", ticks, tickFormat };
    },
  };
}

/** With the year under the first tick. */
function dayOfMonth(time: Date, at: number): string {
  const [, day, month, year] = time.toUTCString().split(" ");
  return `${Number(day)} ${month}${at === 0 ? `\n${year}` : ""}`;
}

/** On the 24-hour clock, with the date under the first tick of each day. */
function timeOfDay(span: number, ticks: number): (time: Date, at: number) => string {
  const end = span / ticks >= 60_000 ? 16 : span / ticks >= 1000 ? 19 : 23;
  return (time, at) => {
    const iso = time.toISOString();
    return at === 0 || Number(time) % DAY_MS === 0
      ? `${iso.slice(11, end)} UTC\n${iso.slice(0, 10)}`
      : iso.slice(11, end);
  };
}
