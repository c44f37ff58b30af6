import { rowsOf } from "../../data.js";
import { counted, gap, gapPercent, lapTime, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { named } from "../../ui/layout.js";
import { type Column, table } from "../../ui/table.js";
import { PROVISIONAL } from "../archive/marks.js";
import { teamLink } from "../links.js";
import { lacking, type RaceContext, type Result, withDrivers } from "./context.js";
import { type Measure, resultDoubt } from "./disputes.js";
import { type Driver, nameLink } from "./drivers.js";
import { FASTEST_HELD, fastestLap, PACE_HELD } from "./headline.js";

const STATUS: Readonly<Record<string, string>> = {
  "did not finish": "DNF",
  "did not start": "DNS",
  disqualified: "DSQ",
  "not classified": "NC",
};

type Row = Result & { readonly series: Driver };

export function leaderboardCard(context: RaceContext): HTMLElement {
  const { results, race, page } = context;
  const fastest = fastestLap(results.all);
  const hasGrid = results.all.some(({ grid_position }) => grid_position !== null);
  const isProvisional = results.all.some(({ is_provisional }) => is_provisional);
  const ofResult =
    (measure: Measure, figure: (row: Row) => Child) =>
    (row: Row): Child =>
      doubted(figure(row), resultDoubt(context, row.series, measure));
  const gridColumns: Column<Row>[] = [
    {
      title: "Grid",
      isNumber: true,
      isMinor: true,
      cell: ofResult("grid_position", (row) => number(row.grid_position)),
    },
    { title: "Places", isMinor: true, cell: placesGained },
  ];
  const lapColumns: Column<Row>[] = [
    {
      title: "Fastest lap",
      isNumber: true,
      cell: ({ series, fastest_legal_lap_s: time, is_missing_laps }) =>
        doubted(
          el(time === fastest ? "mark" : "span", {}, lapTime(time)),
          time !== null && (is_missing_laps ? FASTEST_HELD : resultDoubt(context, series, "fastest_lap_s")),
        ),
    },
    { title: "Race pace", isNumber: true, isMinor: true, cell: pace },
  ];
  return card({
    title: "Leaderboard",
    about: race.has_result
      ? `The ${isProvisional ? "" : "official "}result${race.has_laps ? ", with each driver's fastest lap that counted and gap in race pace" : ""}.`
      : "The lake has no result yet, so drivers are in order of their fastest laps. `f1lake run` fetches it.",
    data: [results, rowsOf(page, "disputes")],
    doubt: isProvisional && PROVISIONAL,
    empty: results.all.length === 0 && lacking(context, "result"),
    draw: () =>
      table<Row>("Leaderboard", withDrivers(context, results.all), [
        { title: "Pos", isNumber: true, cell: ofResult("position", ({ position }) => number(position)) },
        { title: "Driver", cell: ({ series }) => named(series.colour, nameLink(series)) },
        {
          title: "Team",
          isMinor: true,
          cell: ({ constructor_ref, team_name }) => el("span", "muted", teamLink(constructor_ref, team_name ?? NONE)),
        },
        ...(hasGrid ? gridColumns : []),
        { title: "Time", isNumber: true, cell: ofResult("race_time_s", finish) },
        ...(race.has_laps ? lapColumns : []),
        { title: "Stops", isNumber: true, isMinor: true, cell: stops },
        {
          title: "Points",
          isNumber: true,
          isMinor: true,
          cell: ofResult("points", ({ points }) => (points ? number(points) : "")),
        },
      ]),
  });
}

function pace({ pace_gap_pct, is_missing_laps }: Result): Child {
  if (pace_gap_pct === null) return NONE;
  return doubted(
    pace_gap_pct === 0 ? el("mark", {}, "Fastest") : gapPercent(pace_gap_pct),
    is_missing_laps && PACE_HELD,
  );
}

function stops({ pit_stops, is_tyre_data_doubtful }: Result): Child {
  return doubted(
    number(pit_stops),
    pit_stops !== null && is_tyre_data_doubtful && "OpenF1's stints disagree with the stops or the rules.",
  );
}

function placesGained({ positions_gained: gained }: Result): Child {
  if (!gained) return "";
  return el("span", gained > 0 ? "change up" : "change down", `${gained > 0 ? "▲" : "▼"} ${Math.abs(gained)}`);
}

function finish({ result_status, position, duration_s, gap_to_leader_s, gap_to_leader_laps }: Result): Child {
  const status = STATUS[result_status ?? ""];
  if (status) return el("abbr", { class: "muted", title: result_status ?? "" }, status);
  if (position === 1) return lapTime(duration_s);
  return gap_to_leader_laps ? `+${counted(gap_to_leader_laps, "lap")}` : gap(gap_to_leader_s);
}
