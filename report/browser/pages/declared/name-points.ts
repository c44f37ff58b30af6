import type * as Plot from "@observablehq/plot";
import { placeAround } from "../../charts/place-labels.js";
import { textWidth } from "../../charts/plot.js";
import { SURFACE } from "../../colour.js";
import { svg } from "../../ui/dom.js";
import type { Fields, Row } from "./fields.js";
import { label } from "./key.js";

const HALO = { stroke: SURFACE, "stroke-width": "3", "stroke-linejoin": "round", "paint-order": "stroke" };

/** A mark that writes each name beside its row's point, where it covers least. */
export function namePoints(points: readonly { row: Row; name: string }[], { x, y }: Fields): Plot.RenderFunction {
  return (_index, scales, _values, { width, height, marginLeft, marginBottom }) => {
    const boxes = points.map(({ row, name }) => ({
      x: Number(scales.x?.(x.position(row))) - marginLeft,
      y: Number(scales.y?.(y.position(row))),
      width: textWidth(name) * 0.9,
      height: 12,
    }));
    const names = placeAround(boxes, { width: width - marginLeft, height: height - marginBottom }).map((box, at) =>
      label(points[at]?.name ?? "", box.x + marginLeft, box.y, { "text-anchor": "middle" }),
    );
    return svg("g", { ...HALO, "font-size": "11", "aria-label": "names" }, ...names);
  };
}
