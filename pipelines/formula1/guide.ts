import type { Signpost } from "../define/offers.js";

const topic = (name: string, purposes: Readonly<Record<string, string>>): Signpost[] =>
  Object.entries(purposes).map(([table, purpose]) => ({ topic: name, table: `gold.${table}`, purpose }));

export const GUIDE: readonly Signpost[] = [
  ...topic("Results", {
    grand_prix_results: "Who won, and every finish, since 1950",
    session_results: "Any session since 2023, with grid, stops and tyres",
    qualifying_results: "Q1 to Q3, and the gap to pole",
  }),
  ...topic("Standings", {
    driver_championship: "The drivers' standings after each round",
    constructor_championship: "The teams' standings after each round",
  }),
  ...topic("Drivers, teams", {
    driver_careers: "Titles, wins, poles and other records",
    marque_careers: "The same for teams, whatever their engine",
    teammate_battles: "Head to head within a team, by season",
  }),
  ...topic("In a race", {
    race_laps: "Position, gap and lap time, lap by lap",
    race_pace: "Who was really fastest",
    stints: "Tyre strategy and wear",
    race_pit_stops: "Every stop, and how long it took",
    race_overtakes: "Who passed whom, and how",
    race_penalties: "Who was penalised, and what for",
    pit_battles: "Who undercut whom",
  }),
  ...topic("After `train`", {
    race_forecasts: "Who will win, before qualifying and after",
    title_odds: "Who will take the titles",
    driver_ratings: "How good each driver is without the car",
  }),
  ...topic("Telemetry", { lap_traces: "Speed, pedals and time every 10 m; `f1lake compare` draws it" }),
  ...topic("Trust", { doubts: "What looks wrong in the sources" }),
];
