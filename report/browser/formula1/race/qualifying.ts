import { type Bar, barChart } from "../../charts/bars.js";
import { groupBy, rowsOf } from "../../data.js";
import { gap, lapTime, sentence } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { chosenDrivers } from "./chosen.js";
import type { RaceContext } from "./context.js";
import { type DriverRow, driverSeries } from "./drivers.js";

interface Attempt extends DriverRow {
  readonly qualifying_phase: number | null;
  readonly best_lap_s: number;
  readonly gap_to_fastest_s: number;
  readonly compound: string | null;
  readonly is_tyre_data_doubtful: boolean;
}

export function qualifyingCard(context: RaceContext): HTMLElement {
  const { page, race } = context;
  const chosen = chosenDrivers(context);
  const attempts = rowsOf<Attempt>(page, "qualifying");
  const drivers = driverSeries(attempts.all);
  const isSprint = race.session_name !== "Race";
  const phases = groupBy(attempts.all, ({ qualifying_phase: phase }) =>
    phase === null ? "Whole session" : `${isSprint ? "SQ" : "Q"}${phase}`,
  );
  const names = [...phases.keys()];
  const phase = choice("Phase", names, names.findLast((name) => /\d/.test(name)) ?? names[0]);
  const barOf = (attempt: Attempt): Bar => {
    const { name = "", href, colour, isSecond } = drivers.get(attempt.driver_number) ?? {};
    return {
      label: name,
      href,
      value: attempt.gap_to_fastest_s,
      text: attempt.gap_to_fastest_s === 0 ? lapTime(attempt.best_lap_s) : gap(attempt.gap_to_fastest_s),
      colour,
      isPale: isSecond,
      tip: [
        attempt.team_name,
        lapTime(attempt.best_lap_s),
        attempt.compound &&
          `${sentence(attempt.compound.toLowerCase())} tyres${attempt.is_tyre_data_doubtful ? " (in doubt)" : ""}`,
      ],
    };
  };
  return card({
    title: isSprint ? "Sprint qualifying gaps" : "Qualifying gaps",
    about: "Seconds behind the fastest lap of each phase.",
    data: [attempts],
    empty:
      attempts.all.length === 0 &&
      `The lake has no qualifying for this race. \`f1lake backfill --meeting ${race.meeting_key}\` fetches the whole weekend.`,
    controls: [phase.element],
    legend: chosen.element,
    draw: (width) => {
      const field = phases.get(phase.value) ?? [];
      const bars = field.filter(({ driver_number }) => chosen.has(driver_number)).map(barOf);
      if (bars.length === 0) return emptyState("The chosen drivers have no lap in this phase.");
      return barChart(width, `Gaps in ${phase.value}`, bars, bars.length > 12 ? 22 : 32, field.map(barOf));
    },
  });
}
