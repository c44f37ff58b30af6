import { rowsOf } from "../../data.js";
import { counted, NONE } from "../../format.js";
import { card, emptyState } from "../../ui/card.js";
import { choice } from "../../ui/controls.js";
import { type Child, el } from "../../ui/dom.js";
import { doubted } from "../../ui/doubt.js";
import { figures, pill } from "../../ui/layout.js";
import { table } from "../../ui/table.js";
import { chosenDrivers } from "./chosen.js";
import { type RaceContext, unbuilt } from "./context.js";
import { driverCell } from "./drivers.js";
import { mayHidePasses } from "./passes.js";

interface Battle {
  readonly driver_number: number;
  readonly lap_number: number;
  readonly rival_number: number;
  readonly rival_lap_number: number;
  readonly gap_before_s: number;
  readonly gap_after_s: number | null;
  readonly gained_s: number | null;
  readonly is_ahead_before: boolean;
  readonly is_ahead_after: boolean | null;
  readonly disturbed_by: string | null;
}

interface PitLoss {
  readonly track_status: string;
  readonly loss_s: number | null;
  readonly loss_spread_s: number | null;
  readonly stops: number;
}

const DISTURBANCES: Readonly<Record<string, string>> = {
  neutralisation: "a safety car or red flag",
  extra_stop: "another stop",
  penalty: "a penalty",
  slow_stop: "a slow stop",
  wet_tyres: "wet tyres",
};

const STATUSES: Readonly<Record<string, string>> = {
  green: "Under green",
  virtual_safety_car: "Under a virtual safety car",
  safety_car: "Under a safety car",
};

const hasSwapped = ({ is_ahead_before, is_ahead_after }: Battle): boolean => is_ahead_after === !is_ahead_before;

export function undercutsCard(context: RaceContext): HTMLElement {
  const battles = rowsOf<Battle>(context.page, "battles");
  const chosen = chosenDrivers(context);
  const kind = choice("Battles", battles.all.some(hasSwapped) ? ["Swapped places", "All"] : ["All"]);
  const tries = battles.all.filter(
    (battle) => !battle.is_ahead_before && battle.is_ahead_after !== null && battle.disturbed_by === null,
  );
  const stop = (car: number, lap: number): Child => driverCell(context.drivers.get(car), `lap ${lap}`);
  return card({
    title: "Undercuts",
    about: "Rivals within 5 s who stopped one to five laps apart. The gain is that of the first to stop.",
    data: [battles],
    doubt: mayHidePasses(context) && "The order on some laps is not known, so there may be more battles.",
    empty: unbuilt(battles) || (battles.all.length === 0 && "No close rivals were seen to stop a few laps apart."),
    controls: [kind.element],
    legend: chosen.element,
    draw: () => {
      const shown = battles.all
        .filter((battle) => kind.value === "All" || hasSwapped(battle))
        .filter((battle) => chosen.has(battle.driver_number) || chosen.has(battle.rival_number));
      const worked = `${tries.filter(hasSwapped).length} of ${counted(tries.length, "undercut")}`;
      const none = `The chosen drivers ${kind.value === "All" ? "had no such battle" : "swapped no places this way"}.`;
      const list = table("Undercuts", shown, [
        { title: "Stopped first", cell: (battle) => stop(battle.driver_number, battle.lap_number) },
        { title: "Rival", cell: (battle) => stop(battle.rival_number, battle.rival_lap_number) },
        { title: "Before", isNumber: true, isMinor: true, cell: ({ gap_before_s }) => standing(gap_before_s) },
        { title: "After", isNumber: true, isMinor: true, cell: ({ gap_after_s }) => standing(gap_after_s) },
        { title: "Gain", isNumber: true, cell: gain },
        { title: "Outcome", cell: outcome },
      ]);
      return [
        tries.length > 0 && el("p", "summary", `${worked} in the field worked, where nothing else got in the way.`),
        shown.length > 0 ? el("div", "long-table", list) : emptyState(none),
      ];
    },
  });
}

function standing(behind: number | null): string {
  return behind === null ? NONE : `${Math.abs(behind).toFixed(1)} s ${behind < 0 ? "ahead" : "behind"}`;
}

function gain({ gained_s, disturbed_by }: Battle): Child {
  if (gained_s === null) return NONE;
  return doubted(
    `${gained_s < 0 ? "−" : "+"}${Math.abs(gained_s).toFixed(1)} s`,
    disturbed_by && `Not the strategy alone: ${DISTURBANCES[disturbed_by] ?? disturbed_by} also moved the gap.`,
  );
}

function outcome(battle: Battle): Child {
  const { is_ahead_after: isAhead, disturbed_by } = battle;
  if (isAhead === null) return el("span", "muted", "Not known");
  if (!hasSwapped(battle)) return el("span", "muted", isAhead ? "Still ahead" : "Still behind");
  // Only a place that the strategy alone won is named for it.
  if (disturbed_by) return isAhead ? "Got ahead" : "Fell behind";
  return isAhead ? pill("Undercut", "good") : pill("Overcut", "warning");
}

export function pitLossCard(context: RaceContext): HTMLElement {
  const losses = rowsOf<PitLoss>(context.page, "pitLosses");
  return card({
    title: "What a stop cost",
    about: "The median time that a routine stop lost to the cars that stayed out.",
    data: [losses],
    empty: unbuilt(losses) || (losses.all.length === 0 && "No routine stop on dry tyres could be measured."),
    draw: () =>
      figures(
        ...losses.all.map(({ track_status, loss_s, loss_spread_s, stops }) => ({
          label: STATUSES[track_status] ?? track_status,
          value: loss_s === null ? NONE : `${loss_s.toFixed(1)} s`,
          detail:
            loss_spread_s === null
              ? `${counted(stops, "stop")}: too few to tell`
              : `${counted(stops, "stop")}, the middle half within ${loss_spread_s.toFixed(1)}\u00a0s`,
        })),
      ),
  });
}
