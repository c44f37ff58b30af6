import type * as Plot from "@observablehq/plot";
import { type Box, placeAround } from "../../charts/place-labels.js";
import { textWidth } from "../../charts/plot.js";
import { NEUTRAL, SURFACE } from "../../colour.js";
import { svg } from "../../ui/dom.js";
import type { Fields, Row } from "./fields.js";
import { label } from "./key.js";

const BESIDE_PX = 12;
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
    const frame = { width: width - marginLeft, height: height - marginBottom };
    const clearOfAxes = (box: Box): Box => ({
      ...box,
      x: Math.max(box.x, box.width / 2),
      y: Math.min(box.y, frame.height),
    });
    const placed = unstacked(placeAround(boxes, frame).map(clearOfAxes), boxes);
    const names = placed.map((box, at) =>
      label(points[at]?.name ?? "", box.x + marginLeft, box.y, { "text-anchor": "middle" }),
    );
    const ties = placed.flatMap((box, at) => tie(boxes[at] ?? box, box));
    return svg(
      "g",
      { "aria-label": "names" },
      svg("path", {
        d: ties.join(""),
        transform: `translate(${marginLeft} 0)`,
        stroke: NEUTRAL,
        "stroke-width": "0.5",
      }),
      svg("g", { ...HALO, "font-size": "11" }, ...names),
    );
  };
}

/** A line from a point to the nearest edge of its name, if the two are not side by side. */
function tie(point: Box, name: Box): string[] {
  const nearest = (from: number, centre: number, size: number): number =>
    Math.max(centre - size / 2, Math.min(centre + size / 2, from));
  const [x, y] = [nearest(point.x, name.x, name.width), nearest(point.y, name.y, name.height - 4)];
  return Math.hypot(x - point.x, y - point.y) > BESIDE_PX ? [`M${point.x} ${point.y}L${x} ${y}`] : [];
}

/** A name with no free spot beside its point moves up, as far as the top allows, until it covers no dot or name. */
function unstacked(boxes: readonly Box[], points: readonly Box[]): Box[] {
  const dots = points.map((point) => ({ ...point, width: 8 }));
  const placed: Box[] = [];
  for (const box of boxes) {
    const isTaken = (y: number): boolean =>
      [...dots, ...placed].some(
        (other) => Math.abs(other.x - box.x) < (other.width + box.width) / 2 && Math.abs(other.y - y) < 11,
      );
    let { y } = box;
    while (isTaken(y) && y > box.height) y -= 2;
    placed.push({ ...box, y });
  }
  return placed;
}
