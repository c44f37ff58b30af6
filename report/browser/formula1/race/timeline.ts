import * as Plot from "@observablehq/plot";
import { plot, textWidth, tip, wholeTicks, widestText } from "../../charts/plot.js";
import { numbersIn } from "../../charts/runs.js";
import { INK, MUTED, SURFACE } from "../../colour.js";
import { rowsOf } from "../../data.js";
import { distinct, groupBy } from "../../lists.js";
import type { Child } from "../../ui/dom.js";
import { type RaceContext, withDrivers } from "./context.js";
import { leadsOf, unknownLead } from "./events.js";
import type { Pass } from "./passes.js";
import { shading } from "./shading.js";

interface Moment {
  readonly lap: number;
  readonly text: string;
}

const LEAD = "Leader";
const LANE_PX = 34;
const MOST_TIP_LINES = 8;

/** The race from left to right: who led, and a lane of dots for each kind of moment. A larger dot is more of them. */
export function timeline(context: RaceContext, width: number, moments: Record<string, readonly Moment[]>): Child[] {
  const { distance, drivers } = context;
  const passes = withDrivers(context, rowsOf<Pass>(context.page, "passes").all).map((pass) => ({
    lap: pass.lap_number,
    text: `${pass.series.label} passes ${drivers.get(pass.passed_driver_number)?.label ?? pass.passed_driver_name}`,
  }));
  const dots = Object.entries({ Passes: passes, ...moments }).flatMap(([lane, all]) =>
    [...groupBy(all, ({ lap }) => lap)]
      .filter(([lap]) => lap >= 1 && lap <= distance)
      .map(([lap, ofLap]) => ({ lane, lap, texts: ofLap.map(({ text }) => text) })),
  );
  const leads = leadsOf(context);
  const ledLaps = leads.flatMap(({ driver, first, last }) =>
    numbersIn([first, last]).map((lap) => ({ lane: LEAD, lap, texts: [`${driver.name} leads`] })),
  );
  const lanes = distinct([...(context.race.has_laps ? [LEAD] : []), ...dots.map(({ lane }) => lane)]);
  if (lanes.length === 0) return [];

  const marginLeft = widestText(lanes) + 8;
  const lapWidth = (width - marginLeft - 8) / distance;
  const domain = [0.5, distance + 0.5] as const;
  const behind = shading(context.neutralisations.all, unknownLead(context), domain, width - marginLeft);
  const drawing = plot("The leader, passes, penalties and retirements by lap", width, {
    height: lanes.length * LANE_PX + 70,
    marginTop: 26,
    marginLeft,
    marginRight: 8,
    x: { label: "Lap", domain, ticks: wholeTicks([1, distance], width), tickFormat: "d" },
    y: { type: "band", domain: lanes, padding: 0.1 },
    r: { type: "identity" },
    color: { type: "identity" },
    marks: [
      behind.marks,
      Plot.ruleY(lanes, { y: (lane) => lane, filter: (lane) => lane !== LEAD, stroke: "var(--line)" }),
      Plot.barX(leads, {
        x1: ({ first }) => first - 0.5,
        x2: ({ last }) => last + 0.5,
        y: () => LEAD,
        fill: ({ driver }) => driver.colour,
        insetTop: 19,
        insetRight: 1,
        rx: 2,
        ariaLabel: ({ driver }) => driver.name,
        className: "leads",
      }),
      Plot.text(leads, {
        x: ({ first, last }) => (first + last) / 2,
        y: () => LEAD,
        dy: -5,
        filter: ({ driver, first, last }) => (last - first + 1) * lapWidth > textWidth(driver.label) - 4,
        text: ({ driver }) => driver.label,
        fill: INK,
        fontSize: 11,
        fontWeight: 600,
      }),
      Plot.dot(dots, {
        x: "lap",
        y: "lane",
        r: ({ texts }) => Math.min(LANE_PX / 2.4, Math.sqrt(texts.length) * Math.min(4, Math.max(2.4, lapWidth / 3))),
        fill: MUTED,
        stroke: SURFACE,
        strokeWidth: 1,
      }),
      tip(
        [...ledLaps, ...dots],
        ({ lap, texts }) => [
          `Lap ${lap}`,
          ...texts.slice(0, MOST_TIP_LINES),
          texts.length > MOST_TIP_LINES && `and ${texts.length - MOST_TIP_LINES} more`,
        ],
        { x: "lap", y: "lane" },
      ),
    ],
  });
  return [drawing, behind.legend];
}
