import { choose, follow } from "../../address.js";
import { announce } from "../../ui/controls.js";
import { button, el, fill } from "../../ui/dom.js";
import type { RaceContext } from "./context.js";

const NAME = "drivers";
const MOST_LISTED = 6;

export interface ChosenDrivers {
  /** Says who is chosen, and offers everyone. Hidden while nobody is. */
  readonly element: HTMLElement;
  /** True of every car while none is chosen. */
  has(car: number): boolean;
}

/** The drivers picked above the lap charts, for a card that has no picker of its own. */
export function chosenDrivers({ drivers }: RaceContext): ChosenDrivers {
  const element = el("p", "note chosen-drivers");
  const everyone = button(
    "link",
    () => {
      choose(NAME, "all");
      // The button is gone now, and the keyboard should keep its place.
      const section = element.closest("section");
      section?.setAttribute("tabindex", "-1");
      section?.focus({ preventScroll: true });
    },
    "Show everyone",
  );
  let cars: number[] = [];
  follow(element, NAME, (wanted) => {
    const chosen = [...drivers.values()].filter(({ label }) => wanted?.split(",").includes(label));
    cars = chosen.map(({ car }) => car);
    const who = chosen.length > MOST_LISTED ? `${chosen.length} drivers` : chosen.map(({ label }) => label).join(", ");
    fill(element, `Chosen: ${who}`, everyone);
    element.hidden = chosen.length === 0;
    announce(element);
  });
  return { element, has: (car) => cars.length === 0 || cars.includes(car) };
}
