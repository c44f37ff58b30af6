import type { Briefing } from "../define/offers.js";

export const BRIEFING: Briefing = {
  subject:
    "Formula 1: Grand Prix results since 1950 (from Ergast and F1DB), and laps, tyres and telemetry since 2023 (from OpenF1), as far as the user has fetched them",
  sections: {
    Refs: [
      "Gold tables join by `driver_ref` (norris, max_verstappen, michael_schumacher), `constructor_ref` (mclaren, red_bull), `circuit_ref` (monza, spa, interlagos) and `race_ref` (season and two-digit round: 2025-07). Look a ref up by name rather than guess it: verstappen is Jos.",
      "Group by refs, and show `driver_name`. Codes and car numbers are reused. A renamed team has a new `constructor_ref`.",
      "A session has a `session_key`. Its tables name the race in `meeting_name`, and the others in `race_name`. Races are renamed (Brazilian, São Paulo), so prefer `circuit_ref`.",
      "Names compare without case or accents: driver_name = 'nico hulkenberg' works. A unit is a column's suffix: _s, _ms, _kph, _pct.",
    ],
    "Also useful": [
      "`silver.race_calendar` has every race, with those to come (`has_result` is false). `silver.drivers` has `birth_date`.",
      "`silver.decided_results` has every sprint and qualifying result, also from before 2023, by `session_name`. Its `place` is 0 for none.",
      "`gold.neutralisations` has safety cars and red flags, `silver.cleaned_weather` the weather, and `silver.cleaned_race_control` race control's messages.",
    ],
    Traps: [
      "Tables of sessions mix a weekend's sessions. Always filter on `session_name`: 'Race', 'Sprint', 'Qualifying', 'Sprint Qualifying' or 'Practice 1' to 'Practice 3'.",
      "Tables of sessions, and `gold.teammate_battles`, hold only what was fetched, which `gold.session_coverage` lists. Before a total over a season, count the races that it covers. No rows there means not fetched, not that nothing happened.",
      "Take standings from `gold.driver_championship` and `gold.constructor_championship`, with `is_latest_round`. They have a row for each round, so never add them up. Adding up results misses sprints, dropped scores and deductions.",
      "`gold.grand_prix_results` has no sprints. Its `position` is null for a car that was not classified, so sort by `position_order`. It lists non-starters too (`is_start`). Until 1964 drivers shared cars, so count distinct races.",
      "`gold.qualifying_results` has a row for each phase, Q1 to Q3: `is_last_phase` gives one for each driver. Count poles with `is_pole` in `gold.grand_prix_results`.",
      "Do not average raw lap times. `gold.race_pace` has who was fastest; otherwise filter `gold.race_laps` on `is_clean_lap`.",
      "In `gold.race_overtakes`, passes in the usual sense have `kind` = 'on_track'. In `gold.race_pit_stops`, `stop_duration_s` is the time at rest and is often null; `lane_duration_s` is the time in the pit lane.",
      "Points do not compare across eras. Compare wins or podiums for each start.",
      "Null means unknown, never zero. Tell the user when a row has `is_provisional`, `is_partial` or a column about doubt set.",
      "Before you explain a surprising number, look in `gold.doubts` by `race_ref`.",
      "`gold.race_forecasts`, `gold.title_odds` and `gold.driver_ratings` are a model's estimates, and are empty until the user runs `f1lake train`. Forecasts have a row for each `stage`, and odds for each round.",
    ],
  },
  examples: {
    "The latest standings": `select position, driver_name, points, season, race_name as after_race, is_provisional
from gold.driver_championship where is_latest_round qualify season = max(season) over () order by position`,
    "The last race": `select race_name, race_date, position, driver_name, constructor_name, grid_position, status
from gold.grand_prix_results qualify race_date = max(race_date) over () order by position_order`,
    "Pace and tyres in the latest race that has laps": `select pace.meeting_name, pace.driver_name, pace_gap_s, tyre_strategy
from gold.race_pace as pace join gold.session_results using (session_key, driver_ref)
where pace.session_name = 'Race' qualify pace.race_ref = max(pace.race_ref) over () order by pace_rank`,
  },
};
