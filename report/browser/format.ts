export const NONE = "–";

type Maybe = number | null | undefined;

/** 86.725 as "1:26.725", and 5766.304 as "1:36:06.304". */
export function lapTime(seconds: Maybe, decimals = 3): string {
  if (seconds == null) return NONE;
  // Rounding comes first, so that 59.9996 carries into the minute.
  const scale = 10 ** decimals;
  const units = Math.round(seconds * scale);
  const minutes = Math.floor(units / (60 * scale));
  const rest = ((units % (60 * scale)) / scale).toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, "0");
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

export function gap(seconds: Maybe): string {
  if (seconds == null) return NONE;
  return `+${seconds < 60 ? seconds.toFixed(3) : lapTime(seconds)}`;
}

export function gapPercent(percent: Maybe): string {
  return percent == null ? NONE : `+${percent.toFixed(2)}%`;
}

/** 0.123 as "12%". */
export function share(fraction: Maybe, decimals = 0): string {
  return fraction == null ? NONE : `${(fraction * 100).toFixed(decimals)}%`;
}

export function fixed(value: Maybe, decimals = 3): string {
  return value == null ? NONE : value.toFixed(decimals);
}

export function number(value: Maybe): string {
  if (value == null) return NONE;
  return value.toLocaleString("en-GB", Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : {});
}

/** 25000 as "25k", from `least` up. */
export function compact(value: number, least = 10_000): string {
  if (Math.abs(value) < least) return number(value);
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 4 }).replace("K", "k");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${number(count)} ${count === 1 ? noun : plural}`;
}

export function day(iso: string | null): string {
  return iso ? new Date(iso).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" }) : NONE;
}

export function instant(iso: string | null): string {
  return iso ? `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC` : NONE;
}

export function ago(iso: string): string {
  const minutes = Math.round((Date.now() - Date.parse(iso)) / 60_000);
  // One of the two clocks is wrong.
  if (minutes < -5) return instant(iso);
  if (minutes < 1) return "Just now";
  if (minutes < 90) return `${minutes} min ago`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h ago` : `${Math.round(minutes / 1440)} days ago`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const UNITS = new Map(Object.entries({ s: "s", ms: "ms", kph: "km/h", pct: "%", m: "m" }));

const AGGREGATES = new Map(
  Object.entries({ avg: "average", mean: "mean", median: "median", sum: "total", min: "lowest", max: "highest" }),
);

/** `time_s` as "Time (s)", and `avg(time_s)` as "Average time (s)". */
export function columnLabel(name: string): string {
  if (name === "count_star()") return "Count";
  const [, call = "", column] = /^(\w+)\("?(\w+)"?\)$/.exec(name) ?? [];
  if (AGGREGATES.has(call)) return columnLabel(`${AGGREGATES.get(call)}_${column}`);
  const words = name.split("_");
  const unit = words.length > 1 ? UNITS.get(words.at(-1) ?? "") : undefined;
  return sentence(unit ? `${words.slice(0, -1).join(" ")} (${unit})` : words.join(" "));
}

/** The live feed writes "Max VERSTAPPEN". */
export function personName(name: string): string {
  return name.replace(/(?<![\p{L}])\p{Lu}{2,}(?![\p{L}])/gu, (word) => word.charAt(0) + word.slice(1).toLowerCase());
}

/** Control characters, and those that turn the text around, have no place in a label. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\s]+/gu, " ")
    .replace(/\p{Bidi_Control}/gu, "")
    .trim();
}

export function shortened(text: string, length: number): string {
  const characters = [...text];
  return characters.length > length
    ? `${characters
        .slice(0, Math.max(1, length - 1))
        .join("")
        .trimEnd()}…`
    : text;
}

export function joined(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
