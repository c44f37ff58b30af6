import * as Plot from "@observablehq/plot";
import { INK, SURFACE } from "../colour.js";

export const FONT_PX = 12;
export const NARROW_PX = 560;

export type Drawing = ReturnType<typeof Plot.plot>;

export const AXIS = { tickSize: 0, tickPadding: 8, label: null, labelArrow: "none" } as const;

/** The house style: no tick marks, quiet axes, and the page's own type. */
export function plot(description: string, width: number, options: Plot.PlotOptions): Drawing {
  const drawing = Plot.plot({
    width,
    className: "plot",
    ariaLabel: description,
    marginTop: 12,
    marginBottom: options.x?.label ? 44 : 28,
    ...options,
    x: { ...AXIS, labelAnchor: "center", labelOffset: 40, ...options.x },
    y: { ...AXIS, labelAnchor: "top", ...options.y },
  });
  drawing.setAttribute("role", "img");
  return drawing;
}

/** The values of the row nearest the pointer, or the last one touched. */
export function tip<T>(
  rows: readonly T[],
  text: (row: T) => readonly (string | false | null | undefined)[],
  position: Plot.TipOptions,
  pointer: typeof Plot.pointer = Plot.pointer,
): Plot.Markish {
  return Plot.tip(
    rows,
    pointer({
      ...position,
      title: (row: T) => text(row).filter(Boolean).join("\n"),
      fill: SURFACE,
      stroke: "var(--line-strong)",
      fontSize: FONT_PX,
      lineHeight: 1.3,
      lineWidth: 24,
    }),
  );
}

export const LABEL = { fill: INK, fontSize: FONT_PX } as const;

/** `font` is in CSS's shorthand. Without it, the text is a chart's label in semi-bold. */
type Ruler = (text: string, font?: string) => number;

let canvas: CanvasRenderingContext2D | null;

let ruler: Ruler = (text, font = `600 ${FONT_PX}px ${getComputedStyle(document.body).fontFamily}`) => {
  canvas ??= document.createElement("canvas").getContext("2d");
  if (!canvas) return text.length * FONT_PX * 0.62;
  canvas.font = font;
  return canvas.measureText(text).width;
};

/** For drawing where there is no canvas to ask. */
export function measureWith(other: Ruler): void {
  ruler = other;
}

export function textWidth(text: string, font?: string): number {
  return ruler(text, font);
}

export function widestText(texts: readonly string[]): number {
  return Math.ceil(texts.reduce((widest, text) => Math.max(widest, textWidth(text)), 0));
}

/** Cuts text with an ellipsis until it is at most `width` wide. */
export function fitted(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...text].slice(0, 100);
  while (characters.length > 1 && textWidth(`${characters.join("")}…`) > width) characters.pop();
  return `${characters.join("").trimEnd()}…`;
}

/** Round whole numbers, such as laps, about `spacing` pixels apart. */
export function wholeTicks([first, last]: readonly [number, number], width: number, spacing = 60): number[] {
  const least = ((last - first) * spacing) / width;
  const step = [1, 2, 5, 10, 20, 50].find((each) => each >= least) ?? 10 ** Math.ceil(Math.log10(least));
  const start = Math.ceil(first / step) * step;
  return Array.from({ length: Math.floor((last - start) / step) + 1 }, (_, at) => start + at * step);
}
