import * as Plot from "@observablehq/plot";
import { LABEL } from "../../charts/plot.js";
import type { Driver } from "./drivers.js";

/** The drivers' codes as links, left of a chart whose `y` is the car number. */
export function driverAxis(drivers: readonly Driver[]): Plot.Markish {
  return Plot.text(drivers, {
    ...LABEL,
    y: "car",
    frameAnchor: "left",
    dx: -8,
    textAnchor: "end",
    text: "label",
    href: "href",
    className: "codes",
  });
}
