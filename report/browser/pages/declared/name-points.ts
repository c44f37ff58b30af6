import type * as Plot from "@observablehq/plot";
import { type Box, placeAround } from "../../charts/place-labels.js";
import { textWidth } from "../../charts/plot.js";
import { SURFACE } from "../../colour.js";
import { svg } from "../../ui/dom.js";
import type { Fields, Row } from "./fields.js";
import { label } from "./key.js";

const HALO = { stroke: SURFACE, "stroke-width": "4", "stroke-linejoin": "round", "paint-order": "stroke" };

/** A mark that writes each name beside its row's point, where it covers least. */
export function namePoints(points: readonly { row: Row; name: string }[], { x, y }: Fields): Plot.RenderFunction {
  return (_index, scales, _values, { width, height, marginLeft, marginBottom }) => {
    const boxes = points.map(({ row, name }) => ({
      x: Number(scales.x?.(x.position(row))) - marginLeft,
      y: Number(scales.y?.(y.position(row))),
      width: textWidth(name) * 0.92,
      height: 14,
    }));
    const placed = unstacked(placeAround(boxes, { width: width - marginLeft, height: height - marginBottom }));
    const names = placed.map((box, at) =>
      label(points[at]?.name ?? "", box.x + marginLeft, box.y, { "text-anchor": "middle" }),
    );
    return svg("g", { ...HALO, "font-size": "11", "aria-label": "names" }, ...names);
  };
}

/** A name with no free spot beside its point moves up, as far as the top allows, until it covers no other. */
function unstacked(boxes: readonly Box[]): Box[] {
  const placed: Box[] = [];
  for (const box of boxes) {
    const isTaken = (y: number): boolean =>
      placed.some((other) => Math.abs(other.x - box.x) < (other.width + box.width) / 2 && Math.abs(other.y - y) < 11);
    let { y } = box;
    while (isTaken(y) && y > box.height) y -= 2;
    placed.push({ ...box, y });
  }
  return placed;
}
