// Bundles the report's chart code for Node, with a DOM to draw into and the font that pictures are set in.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import opentype from "opentype.js";
import { licencesOf } from "./licences.js";

const INTER = "node_modules/@expo-google-fonts/inter";

export function bundlePicture(folder) {
  const { metafile } = buildSync({
    entryPoints: ["report/browser/picture/draw.ts"],
    inject: ["report/browser/picture/globals.ts"],
    outdir: folder,
    bundle: true,
    minify: true,
    format: "esm",
    target: "node20",
    metafile: true,
  });
  copyFileSync(`${INTER}/400Regular/Inter_400Regular.ttf`, `${folder}/regular.ttf`);
  copyFileSync(`${INTER}/600SemiBold/Inter_600SemiBold.ttf`, `${folder}/semi-bold.ttf`);
  writeFileSync(`${folder}/widths.json`, JSON.stringify(glyphWidths(`${folder}/semi-bold.ttf`)));
  const libraries = licencesOf(Object.keys(metafile.outputs[`${folder}/draw.js`].inputs));
  writeFileSync(
    `${folder}/licences.txt`,
    `${libraries}\n\n\n== Inter ==\n\n${readFileSync(`${INTER}/LICENSE_FONT`, "utf8")}`,
  );
}

function glyphWidths(path) {
  const font = opentype.parse(new Uint8Array(readFileSync(path)).buffer);
  return Object.fromEntries(
    Object.entries(font.tables.cmap.glyphIndexMap).map(([code, glyph]) => [
      String.fromCodePoint(code),
      Number((font.glyphs.get(glyph).advanceWidth / font.unitsPerEm).toFixed(3)),
    ]),
  );
}
