import type { Signpost } from "../define/offers.js";

/** For each table: what it is for, and then its twins. */
const topic = (name: string, tables: Readonly<Record<string, readonly [string, ...string[]]>>): Signpost[] =>
  Object.entries(tables).map(([table, [purpose, ...twins]]) => ({
    topic: name,
    table: `gold.${table}`,
    purpose,
    twins: twins.map((twin) => `gold.${twin}` as const),
  }));

export const GUIDE: readonly Signpost[] = [
  ...topic("Results", {
    grand_prix_results: ["Who won, and every finish, since 1950"],
    session_results: ["Any session since 2023, with grid, stops and tyres", "driver_performance_metrics"],
    qualifying_results: ["Q1 to Q3, and the gap to pole"],
  }),
  ...topic("Standings", {
    driver_championship: ["The drivers' standings after each round"],
    constructor_championship: ["The teams' standings after each round", "constructor_standings"],
  }),
  ...topic("Seasons", {
    driver_seasons: ["A driver's year: position, points, wins and poles", "season_drivers"],
    constructor_seasons: ["A team's year", "season_teams"],
    driver_form: ["Who is on a good run", "race_form"],
    teammate_battles: ["Head to head within a team"],
  }),
  ...topic("Records", {
    driver_careers: ["Drivers' titles, wins and poles"],
    marque_careers: ["The same for teams, whatever their engine", "constructor_careers"],
    circuit_records: ["Each circuit's lap record and most frequent winners", "lap_records"],
  }),
  ...topic("In a race", {
    race_laps: ["Position, gap and lap time, lap by lap", "lap_progression", "lap_features"],
    race_pace: ["Who was really fastest", "grand_prix_pace"],
    stints: ["Tyre strategy and wear"],
    race_pit_stops: ["Every stop, and how long it took", "grand_prix_pit_stops"],
    race_overtakes: ["Who passed whom, and how"],
    race_penalties: ["Who was penalised, and what for"],
    pit_battles: ["Who undercut whom"],
  }),
  ...topic("After `train`", {
    race_forecasts: ["Who will win, before qualifying and after", "podium_predictions", "podium_backtest"],
    title_odds: ["Who will take the titles"],
    driver_ratings: ["How good each driver is without the car"],
  }),
  ...topic("Modelling", { podium_features: ["What was known before each race, to learn from", "podium_study"] }),
  ...topic("Telemetry", {
    lap_traces: ["Speed, pedals and time every 10 m; `f1lake compare` draws it", "lap_samples", "lap_telemetry"],
  }),
  ...topic("Trust", { doubts: ["What looks wrong in the sources"] }),
];
