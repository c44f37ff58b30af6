import type { Page } from "../../../page-data.js";
import { type Rows, rowsOf } from "../../data.js";
import { day, joined, NONE, number } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import type { Child } from "../../ui/dom.js";
import type { View } from "../../ui/layout.js";
import { driverLink } from "../links.js";
import { type Career, careerFigures, type Season, seasonsCard } from "./career.js";
import { teamOf } from "./entry.js";
import { type Marked, markedTotal, PARTIAL } from "./marks.js";
import { glanceCard, type Partner, type Result, racesCard } from "./races.js";
import { longTable, metered, wrapped, YEARS } from "./tables.js";
import { type Span, years } from "./wording.js";

interface Teammate extends Span, Marked {
  readonly teammate_ref: string;
  readonly teammate_name: string | null;
  readonly races: number;
  readonly qualifying_ahead: number | null;
  readonly qualifying_behind: number | null;
  readonly races_ahead: number | null;
  readonly races_behind: number | null;
}

const TEAM: Partner = {
  title: "Team",
  refOf: (result) => result.constructor_ref,
  link: teamOf,
};

export function driverView(page: Page): View | undefined {
  const [career] = rowsOf<Career>(page, "career").all;
  if (!career) return undefined;
  const seasons = rowsOf<Season>(page, "seasons");
  const results = rowsOf<Result>(page, "results");
  const born = career.birth_date && `Born ${day(career.birth_date)}`;
  return {
    title: career.name,
    context: joined(career.nationality ? `${career.nationality} driver` : "Driver", years(career), born),
    content:
      results.all.length === 0
        ? [emptyState("The lake has this driver in practice, qualifying or a sprint, and in no Grand Prix's result.")]
        : [
            careerFigures(career, seasons.all, results.all),
            glanceCard(results, "The place in each Grand Prix."),
            seasonsCard(seasons, results, TEAM),
            teammatesCard(rowsOf(page, "teammates"), career),
            racesCard(results, TEAM),
          ],
  };
}

function teammatesCard(teammates: Rows<Teammate>, career: Career): Child {
  if (teammates.all.length === 0) return false;
  return card({
    title: "Team-mates",
    about:
      `${career.name}'s score comes first. A qualifying or race counts when both have a place in it. ` +
      "Until the 1980s, private entrants of the same make count as team-mates.",
    doubt: career.is_partial && PARTIAL,
    data: [teammates],
    draw: () =>
      longTable<Teammate>("Team-mates", teammates.all, [
        {
          title: "Team-mate",
          cell: (mate) => wrapped(driverLink(mate.teammate_ref, mate.teammate_name ?? mate.teammate_ref), years(mate)),
        },
        YEARS,
        markedTotal("Starts", "races"),
        { title: "Qualifying", cell: (mate) => score(mate.qualifying_ahead, mate.qualifying_behind) },
        { title: "Race", cell: (mate) => score(mate.races_ahead, mate.races_behind) },
      ]),
  });
}

function score(ahead: number | null, behind: number | null): Child {
  const counted = (ahead ?? 0) + (behind ?? 0);
  return counted === 0 ? metered(NONE, null) : metered(`${number(ahead)}–${number(behind)}`, (ahead ?? 0) / counted);
}
