import { MAIN, teamColour } from "../../colour.js";
import type { Rows } from "../../data.js";
import { fixed, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import type { Figure } from "../../ui/layout.js";
import { type Column, table } from "../../ui/table.js";
import { PROVISIONAL } from "../archive/marks.js";
import { driverLink, teamLink } from "../links.js";
import { chance } from "./chance.js";

export type Stage = "before_qualifying" | "after_qualifying";

/** One entrant's, at one stage. Within a stage the likeliest winner is first. */
export interface Chances {
  readonly race_ref: string;
  readonly race_name: string;
  readonly stage: Stage;
  readonly driver_ref: string;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly team_name: string | null;
  readonly team_colour: string | null;
  readonly win_probability: number;
  readonly podium_probability: number;
  readonly expected_points: number;
  readonly grid_position: number | null;
  readonly has_result: boolean;
  readonly position: number | null;
  readonly is_provisional: boolean | null;
}

export const STAGE_NAMES = { before_qualifying: "Before qualifying", after_qualifying: "After qualifying" } as const;

const colourOf = ({ team_colour }: Chances): string => (team_colour ? teamColour(team_colour) : MAIN);

export function favouriteFigure(chances: readonly Chances[]): Figure | undefined {
  const favourite = chances.find(({ stage }) => stage === "after_qualifying") ?? chances[0];
  return (
    favourite && {
      label: favourite.has_result ? "Favourite for the latest race" : "Favourite to win",
      value: driverLink(favourite.driver_ref, favourite.driver_name),
      colour: colourOf(favourite),
      detail: `${chance(favourite.win_probability)} ${STAGE_NAMES[favourite.stage].toLowerCase()}`,
    }
  );
}

export function chancesCard(chances: Rows<Chances>): Child {
  const [race] = chances.all;
  if (!race) return false;
  const stages = Object.values(STAGE_NAMES).filter((name) =>
    chances.all.some(({ stage }) => STAGE_NAMES[stage] === name),
  );
  const hasQualified = stages.includes(STAGE_NAMES.after_qualifying);
  const isRun = chances.all.some(({ has_result }) => has_result);
  const stage = choice("Stage", stages, stages.at(-1));
  const title = `${isRun ? "Latest" : "Next"} race: ${race.race_name}`;
  const columns: (Column<Chances> | false)[] = [
    {
      title: "Driver",
      cell: ({ driver_ref, driver_name }) => el("span", "named", driverLink(driver_ref, driver_name)),
    },
    { title: "Team", isMinor: true, cell: ({ constructor_ref, team_name }) => teamLink(constructor_ref, team_name) },
    hasQualified && {
      title: "Grid",
      isNumber: true,
      isMinor: isRun,
      cell: ({ grid_position }) => number(grid_position),
    },
    { title: "Win", cell: (each) => meter(each.win_probability, colourOf(each)) },
    { title: "Podium", cell: (each) => meter(each.podium_probability, colourOf(each)) },
    {
      title: "Expected points",
      isNumber: true,
      isMinor: true,
      cell: ({ expected_points }) => fixed(expected_points, 1),
    },
    isRun && { title: "Result", isNumber: true, cell: result },
  ];
  return card({
    title,
    about:
      isRun || hasQualified
        ? `Each driver's chances, from what was known ${isRun ? "at the time" : "before qualifying and from the grid"}.`
        : "Before qualifying. The entrants are the last race's until this weekend's are known. " +
          "After qualifying, `f1lake run` adds a sharper forecast.",
    data: [chances],
    controls: [stage.element],
    draw: () =>
      table(
        title,
        chances.all.filter((each) => STAGE_NAMES[each.stage] === stage.value),
        columns.filter((column) => column !== false),
      ),
  });
}

function result({ position, is_provisional }: Chances): Child {
  return position === null ? el("span", "muted", "No place") : doubted(`P${position}`, is_provisional && PROVISIONAL);
}

function meter(probability: number, colour: string): HTMLElement {
  const bar = el("i");
  bar.style.width = `${100 * probability}%`;
  bar.style.background = colour;
  return el("span", "meter", el("span", "number", chance(probability)), el("span", {}, bar));
}
