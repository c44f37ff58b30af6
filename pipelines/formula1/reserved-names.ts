/** The tables of version 0.2.0, whose names no user has ever been able to take. Add nothing: a later table gives way. */
const BY_LAYER = {
  bronze: `ergast_circuits ergast_constructor_results ergast_constructor_standings ergast_constructors
    ergast_driver_standings ergast_drivers ergast_lap_times ergast_pit_stops ergast_qualifying ergast_races
    ergast_results ergast_seasons ergast_sprint_results ergast_status loads raw_championship_drivers
    raw_championship_teams raw_drivers raw_intervals raw_laps raw_location raw_meetings raw_overtakes raw_pit
    raw_position raw_race_control raw_session_result raw_sessions raw_starting_grid raw_stints raw_team_radio
    raw_telemetry raw_weather`,
  silver: `circuits classifications cleaned_championship_drivers cleaned_championship_teams cleaned_drivers
    cleaned_intervals cleaned_laps cleaned_location cleaned_meetings cleaned_overtakes cleaned_pit
    cleaned_position cleaned_race_control cleaned_session_result cleaned_sessions cleaned_starting_grid
    cleaned_stints cleaned_team_radio cleaned_telemetry cleaned_weather constructor_lineage constructor_results
    constructor_standings constructors deleted_laps driver_map driver_standings drivers enriched_laps entrants
    failed_checks lap_timeline lap_times pit_stops pit_visits provisional_entries qualifying quarantine
    race_calendar race_entries races results scoring_rules seasons session_entries session_loads session_map
    sprint_results status team_map track_status tyre_stints`,
  gold: `circuit_records constructor_careers constructor_championship constructor_form constructor_seasons
    constructor_standings doubts driver_careers driver_championship driver_form driver_performance_metrics
    driver_seasons fitted_models grand_prix_pace grand_prix_pit_stops grand_prix_results lap_features
    lap_progression lap_samples lap_telemetry lap_traces marque_careers mini_sectors model_classes model_confusion
    model_features model_metrics model_search models nationality_records neutralisations podium_backtest
    podium_features podium_predictions podium_study qualifying_results race_form race_laps race_pace
    race_pit_stops races_by_country season_drivers season_teams session_coverage session_results
    source_reconciliation stints teammate_battles track_map`,
};

export const RESERVED_NAMES: ReadonlySet<string> = new Set(
  Object.entries(BY_LAYER).flatMap(([layer, names]) => names.split(/\s+/).map((name) => `${layer}.${name}`)),
);
