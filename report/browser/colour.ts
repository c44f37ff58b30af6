export const darkScheme = matchMedia("(prefers-color-scheme: dark)");

export const INK = "var(--ink)";
export const MUTED = "var(--muted)";
export const SURFACE = "var(--surface)";
export const MAIN = "var(--series)";
export const NEUTRAL = "var(--neutral)";

export const PALETTE = [
  "3B6FD4",
  "E8822A",
  "1FA187",
  "D1455B",
  "8E62CE",
  "B59A1B",
  "3AAFD9",
  "D86BB3",
  "8C6A4F",
  "7C8794",
];

export function paletteColour(index: number): string {
  return `#${PALETTE[index % PALETTE.length]}`;
}

/** A team's colour, darkened or lightened just enough to be seen on the page. A large area may be lighter. */
export function teamColour(hex: string | null | undefined, isArea = false): string {
  if (!hex || !/^[0-9a-f]{6}$/i.test(hex)) return "#8a919c";
  let channels = channelsOf(hex);
  const towards = darkScheme.matches ? 255 : 0;
  while (darkScheme.matches ? luminance(channels) < 0.12 : luminance(channels) > (isArea ? 0.65 : 0.42)) {
    channels = channels.map((channel) => channel + (towards - channel) * 0.05);
  }
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}

/** From 0 to 441, between two colours of six hex digits. */
export function colourDistance(first: string, second: string): number {
  const others = channelsOf(second);
  return Math.hypot(...channelsOf(first).map((channel, at) => channel - (others[at] ?? 0)));
}

function channelsOf(hex: string): number[] {
  return [0, 2, 4].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
}

function luminance([red = 0, green = 0, blue = 0]: readonly number[]): number {
  const linear = (channel: number): number => (channel / 255) ** 2.2;
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

/** From little to much. Much is always the end that stands out from the page. */
export function shades(): [string, string] {
  return darkScheme.matches ? ["#1f2836", "#8fb8ff"] : ["#edf2fb", "#173f91"];
}

/** As `shades`, for dots, which must be seen at either end. */
export function dotShades(): string[] {
  return darkScheme.matches ? ["#4a5fc1", "#1fa187", "#fde725"] : ["#e8b923", "#1fa187", "#33267f"];
}

/** The colour of text on a cell that is `fraction` of the way along `shades`. */
export function inkOnShade(fraction: number): string {
  return fraction > 0.55 ? SURFACE : INK;
}
