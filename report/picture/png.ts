import { readFile } from "node:fs/promises";
import { readFonts, readGlyphWidths } from "./bundled.js";

/** Twice the SVG's size stays sharp on a phone or a slide. */
const ZOOM = 2;

let started: Promise<void> | undefined;

/** Uses only the bundled font, so every machine draws the same picture. */
export async function toPng(svg: string, warn?: (text: string) => void): Promise<Buffer> {
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  started ??= initWasm(readFile(new URL(import.meta.resolve("@resvg/resvg-wasm/index_bg.wasm"))));
  const [fontBuffers, widths] = await Promise.all([readFonts(), readGlyphWidths(), started]);
  const lacking = [...new Set(svg.replace(/<[^>]*>|\s/g, ""))].filter((character) => !(character in widths));
  if (lacking.length > 0) {
    warn?.(
      `The font lacks ${lacking.slice(0, 10).join(" ")}, so the PNG shows boxes. An .svg file uses the reader's fonts.`,
    );
  }
  const renderer = new Resvg(svg, { font: { fontBuffers }, fitTo: { mode: "zoom", value: ZOOM } });
  const image = renderer.render();
  try {
    return Buffer.from(image.asPng());
  } finally {
    image.free();
    renderer.free();
  }
}
