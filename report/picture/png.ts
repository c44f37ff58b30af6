import { readFile } from "node:fs/promises";
import { setFlagsFromString } from "node:v8";
import { readFonts, readGlyphWidths } from "./bundled.js";

/** Twice the SVG's size stays sharp on a phone or a slide. */
const ZOOM = 2;

let loading: ReturnType<typeof loadResvg> | undefined;

/** Uses only the bundled font, so every machine draws the same picture. */
export async function toPng(svg: string, warn?: (text: string) => void): Promise<Buffer> {
  loading ??= loadResvg();
  const [fontBuffers, widths, { Resvg }] = await Promise.all([readFonts(), readGlyphWidths(), loading]);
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

async function loadResvg(): Promise<typeof import("@resvg/resvg-wasm")> {
  // V8 would otherwise spend a second of CPU on optimising code that has all but finished. A large picture still earns it.
  setFlagsFromString("--wasm-tiering-budget=1000000000");
  const resvg = await import("@resvg/resvg-wasm");
  await resvg.initWasm(readFile(new URL(import.meta.resolve("@resvg/resvg-wasm/index_bg.wasm"))));
  return resvg;
}
