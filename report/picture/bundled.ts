// The files that scripts/bundle-picture.js writes.
import { readFile } from "node:fs/promises";
import type { DrawPicture, GlyphWidths } from "./request.js";

const bundled = (name: string): URL => new URL(`../bundle/picture/${name}`, import.meta.url);

export async function loadDrawing(): Promise<DrawPicture> {
  return (await import(bundled("draw.js").href)).drawPicture;
}

export async function readGlyphWidths(): Promise<GlyphWidths> {
  return JSON.parse(await readFile(bundled("widths.json"), "utf8"));
}

export function readFonts(): Promise<Buffer[]> {
  return Promise.all(["regular.ttf", "semi-bold.ttf"].map((name) => readFile(bundled(name))));
}
