import { counted, gap, gapPercent, lapTime, NONE, number } from "../../format.js";
import { card } from "../../ui/card.js";
import { type Child, el } from "../../ui/dom.js";
import { named } from "../../ui/layout.js";
import { type Column, table } from "../../ui/table.js";
import { DOUBT_MARK, lacking, type RaceContext, type Result, withDrivers } from "./context.js";
import { fastestLap } from "./headline.js";

const STATUS: Readonly<Record<string, string>> = {
  "did not finish": "DNF",
  "did not start": "DNS",
  disqualified: "DSQ",
  "not classified": "NC",
};

const GRID_COLUMNS: Column<Result>[] = [
  { title: "Grid", isNumber: true, isMinor: true, cell: ({ grid_position }) => number(grid_position) },
  { title: "Places", isMinor: true, cell: placesGained },
];

export function leaderboardCard(context: RaceContext): HTMLElement {
  const { results, race } = context;
  const fastest = fastestLap(results.all);
  const hasGrid = results.all.some(({ grid_position }) => grid_position !== null);
  const hasMarks = results.all.some((result) => result.is_missing_laps || result.is_tyre_data_doubtful);
  const about = race.has_result
    ? "The official result, with each driver's fastest lap that counted and gap in race pace."
    : "The lake has no result yet, so drivers are in order of their fastest laps. `f1lake run` fetches it.";
  return card({
    title: "Leaderboard",
    about: hasMarks ? `${about} ${DOUBT_MARK} marks a number that rests on missing laps or doubtful tyre data.` : about,
    data: [results],
    empty: results.all.length === 0 && lacking(context, "result"),
    draw: () =>
      table("Leaderboard", withDrivers(context, results.all), [
        { title: "Pos", isNumber: true, cell: ({ position }) => number(position) },
        { title: "Driver", cell: ({ series }) => named(series.colour, series.name) },
        { title: "Team", isMinor: true, cell: ({ team_name }) => el("span", "muted", team_name ?? NONE) },
        ...(hasGrid ? GRID_COLUMNS : []),
        { title: "Time", isNumber: true, cell: finish },
        {
          title: "Fastest lap",
          isNumber: true,
          cell: ({ fastest_legal_lap_s: time, is_missing_laps }) =>
            marked(
              el(time === fastest ? "mark" : "span", {}, lapTime(time)),
              time !== null && is_missing_laps && "The fastest of the laps held",
            ),
        },
        {
          title: "Race pace",
          isNumber: true,
          isMinor: true,
          cell: ({ pace_gap_pct }) => (pace_gap_pct === 0 ? el("mark", {}, "Fastest") : gapPercent(pace_gap_pct)),
        },
        { title: "Stops", isNumber: true, isMinor: true, cell: stops },
        { title: "Points", isNumber: true, isMinor: true, cell: ({ points }) => (points ? number(points) : "") },
      ]),
  });
}

function marked(value: Child, doubt: string | false): Child {
  return doubt ? el("span", {}, value, el("abbr", { class: "muted", title: doubt }, DOUBT_MARK)) : value;
}

function stops({ pit_stops, is_tyre_data_doubtful }: Result): Child {
  return marked(number(pit_stops), pit_stops !== null && is_tyre_data_doubtful && "The tyre data is in doubt");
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
