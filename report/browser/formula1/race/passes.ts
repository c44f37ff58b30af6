import { type Bar, barChart } from "../../charts/bars.js";
import { type Rows, rowsOf } from "../../data.js";
import { counted, NONE } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { row } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { chosenDrivers } from "./chosen.js";
import { type Drive, hasRetired, type RaceContext, unbuilt } from "./context.js";
import { driverCell } from "./drivers.js";
import { hasPlace, unknownLaps } from "./missing.js";

export interface Pass {
  readonly lap_number: number;
  readonly driver_number: number;
  readonly passed_driver_number: number;
  readonly passed_driver_name: string | null;
  readonly position: number | null;
}

export function mayHidePasses({ page, drives }: RaceContext): boolean {
  // A car that retires into the pits has no place on its last lap, and hides nothing by that.
  const hasHole = (drive: Drive): boolean =>
    unknownLaps(drive, hasPlace).some((lap) => lap < drive.lastLap || !hasRetired(drive.result));
  return Boolean(unbuilt(rowsOf(page, "passes"))) || drives.some(hasHole);
}

export function passesCards(context: RaceContext): HTMLElement {
  const passes = rowsOf<Pass>(context.page, "passes");
  const empty = unbuilt(passes) || (passes.all.length === 0 && "No pass on track was seen.");
  if (empty) return card({ title: "Passes", empty, draw: () => false });
  return row(tallyCard(context, passes), listCard(context, passes));
}

const doubtOf = (context: RaceContext): string | false =>
  mayHidePasses(context) && "The order on some laps is not known, so there may be more passes.";

function tallyCard(context: RaceContext, passes: Rows<Pass>): HTMLElement {
  const chosen = chosenDrivers(context);
  const tallies = [...context.drivers.values()]
    .map((driver) => ({
      driver,
      made: passes.all.filter((pass) => pass.driver_number === driver.car).length,
      suffered: passes.all.filter((pass) => pass.passed_driver_number === driver.car).length,
    }))
    .filter(({ made, suffered }) => made + suffered > 0)
    .sort((a, b) => b.made - a.made || a.suffered - b.suffered);
  const barOf = ({ driver, made, suffered }: (typeof tallies)[number]): Bar => ({
    label: driver.name,
    href: driver.href,
    value: made,
    text: `${made} made, ${suffered} lost`,
    colour: driver.colour,
    isPale: driver.isSecond,
    tip: [`Made ${counted(made, "pass", "passes")}`, `Was passed ${counted(suffered, "time")}`],
  });
  return card({
    title: "Passes by driver",
    about: "Places won and lost on track. The first lap, pit stops and incidents are left out.",
    data: [passes],
    csv: () => ({
      columns: ["driver_number", "driver_name", "passes_made", "passes_suffered"],
      rows: tallies.map(({ driver, made, suffered }) => [driver.car, driver.name, made, suffered]),
    }),
    doubt: doubtOf(context),
    legend: chosen.element,
    draw: (width) => {
      const bars = tallies.filter(({ driver }) => chosen.has(driver.car)).map(barOf);
      return bars.length === 0
        ? nobody()
        : barChart(width, "Each driver's passes on track", bars, 23, tallies.map(barOf));
    },
  });
}

function listCard(context: RaceContext, passes: Rows<Pass>): HTMLElement {
  const chosen = chosenDrivers(context);
  return card({
    title: "Every pass",
    about: "From the timing lines, which agree with a published list about nine times in ten. Team orders count too.",
    data: [passes],
    doubt: doubtOf(context),
    legend: chosen.element,
    draw: () => {
      const shown = passes.all.filter(
        (pass) => chosen.has(pass.driver_number) || chosen.has(pass.passed_driver_number),
      );
      if (shown.length === 0) return nobody();
      return el(
        "div",
        "long-table",
        table("Every pass", shown, [
          { title: "Lap", isNumber: true, cell: ({ lap_number }) => String(lap_number) },
          { title: "Driver", cell: (pass) => driverCell(context.drivers.get(pass.driver_number)) },
          { title: "Passed", cell: (pass) => driverCell(context.drivers.get(pass.passed_driver_number)) },
          { title: "For", isNumber: true, cell: ({ position }) => (position === null ? NONE : `P${position}`) },
        ]),
      );
    },
  });
}

function nobody(): Child {
  return emptyState("The chosen drivers had no part in a pass.");
}
