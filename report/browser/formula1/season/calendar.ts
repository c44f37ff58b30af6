import { groupBy, type Rows } from "../../data.js";
import { NONE, sentence } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el, separated } from "../../ui/dom.js";
import { doubted, doubtMark } from "../../ui/doubt.js";
import { type Column, table } from "../../ui/table.js";
import { PROVISIONAL, REASONS } from "../archive/marks.js";
import { wrapped } from "../archive/tables.js";
import { circuitLink, driverLink, raceLink, resultLink, teamLink } from "../links.js";
import { site } from "../site.js";

/** A round and its winner. A shared win has two rows. */
export interface Round {
  readonly season: number;
  readonly round: number;
  readonly race_date: string | null;
  readonly race_ref: string;
  readonly race_name: string;
  readonly circuit_ref: string | null;
  readonly circuit_name: string | null;
  readonly driver_ref: string | null;
  readonly driver_name: string | null;
  readonly constructor_ref: string | null;
  readonly team_name: string | null;
  readonly has_doubtful_place: boolean | null;
  readonly pole_ref: string | null;
  readonly pole_name: string | null;
  readonly has_doubtful_pole: boolean | null;
  readonly sprint_winner_ref: string | null;
  readonly sprint_winner_name: string | null;
  readonly has_shared_points: boolean | null;
  readonly has_sprint: boolean;
  readonly has_result: boolean;
  readonly is_cancelled: boolean;
  readonly is_provisional: boolean;
  readonly gap: string | null;
}

export function calendarCard(calendar: Rows<Round>): Child {
  const winners = groupBy(calendar.all, ({ race_ref }) => race_ref);
  const rounds = [...winners.values()].flatMap(([first]) => first ?? []);
  const columns: (Column<Round> | false)[] = [
    { title: "No.", isNumber: true, cell: ({ round }) => String(round) },
    {
      title: "Grand Prix",
      cell: ({ race_ref, race_name, has_result }) =>
        el("span", "named", resultLink(has_result ? race_ref : null, race_name.replace(/ Grand Prix$/, ""))),
    },
    { title: "Date", cell: ({ race_date }) => dayAndMonth(race_date) },
    {
      title: "Circuit",
      isMinor: true,
      cell: ({ circuit_ref, circuit_name }) => wrapped(circuitLink(circuit_ref, circuit_name ?? NONE)),
    },
    { title: "Winner", cell: (round) => winnerCell(round, winners.get(round.race_ref) ?? []) },
    { title: "Team", isMinor: true, cell: ({ constructor_ref, team_name }) => teamLink(constructor_ref, team_name) },
    {
      title: "Pole",
      isMinor: true,
      cell: ({ pole_ref, pole_name, has_doubtful_pole }) =>
        doubted(driverLink(pole_ref, pole_name), has_doubtful_pole && REASONS.grid),
    },
    rounds.some(({ has_sprint }) => has_sprint) && { title: "Sprint", isMinor: true, cell: sprintCell },
    rounds.some(lapsLink) && { title: "Analysis", isMinor: true, cell: lapsLink },
  ];
  return (
    rounds.length > 0 &&
    card({
      title: "Calendar",
      about: "Each race's name leads to its full result.",
      data: [calendar],
      draw: () =>
        table(
          "Calendar",
          rounds,
          columns.filter((column) => column !== false),
        ),
    })
  );
}

function dayAndMonth(iso: string | null): string {
  return iso ? new Date(iso).toLocaleDateString("en-GB", { day: "numeric", month: "short", timeZone: "UTC" }) : NONE;
}

function winnerCell(round: Round, winners: readonly Round[]): Child {
  if (round.is_cancelled && !round.has_result) return el("span", "muted", "Cancelled");
  if (!round.driver_ref) {
    const isDue = (round.race_date ?? "") < site.writtenAt.slice(0, 10);
    return el("span", "muted", isDue || round.gap ? "No result yet" : "To come");
  }
  const reason =
    (winners.some(({ has_doubtful_place }) => has_doubtful_place) && REASONS.place) ||
    (round.gap && `${sentence(round.gap)}.`) ||
    (round.is_provisional && PROVISIONAL);
  const names = winners.map(({ driver_ref, driver_name }) => driverLink(driver_ref, driver_name));
  return el("div", "winner", ...separated(names, " and "), doubtMark(reason));
}

function sprintCell({ has_sprint, sprint_winner_ref, sprint_winner_name }: Round): Child {
  if (!has_sprint) return false;
  return sprint_winner_ref ? driverLink(sprint_winner_ref, sprint_winner_name) : el("span", "muted", "Sprint weekend");
}

function lapsLink({ season, round }: Round): Child {
  const race = site.races.find(
    (each) => each.season === season && each.round === round && each.session_name === "Race",
  );
  return race?.has_laps && raceLink(race.session_key, "Laps");
}
