import type { Table } from "../../../schemas/declare/table.js";
import { cleanedChampionshipDrivers } from "../../../silver/openf1/cleaned_championship_drivers.js";
import { cleanedChampionshipTeams } from "../../../silver/openf1/cleaned_championship_teams.js";
import { cleanedDrivers } from "../../../silver/openf1/cleaned_drivers.js";
import { cleanedIntervals } from "../../../silver/openf1/cleaned_intervals.js";
import { cleanedLaps } from "../../../silver/openf1/cleaned_laps.js";
import { cleanedLocation } from "../../../silver/openf1/cleaned_location.js";
import { cleanedMeetings } from "../../../silver/openf1/cleaned_meetings.js";
import { cleanedOvertakes } from "../../../silver/openf1/cleaned_overtakes.js";
import { cleanedPit } from "../../../silver/openf1/cleaned_pit.js";
import { cleanedPosition } from "../../../silver/openf1/cleaned_position.js";
import { cleanedRaceControl } from "../../../silver/openf1/cleaned_race_control.js";
import { cleanedSessionResult } from "../../../silver/openf1/cleaned_session_result.js";
import { cleanedSessions } from "../../../silver/openf1/cleaned_sessions.js";
import { cleanedStartingGrid } from "../../../silver/openf1/cleaned_starting_grid.js";
import { cleanedStints } from "../../../silver/openf1/cleaned_stints.js";
import { cleanedTeamRadio } from "../../../silver/openf1/cleaned_team_radio.js";
import { cleanedTelemetry } from "../../../silver/openf1/cleaned_telemetry.js";
import { cleanedWeather } from "../../../silver/openf1/cleaned_weather.js";

/** One typed table for each OpenF1 endpoint. */
export const ENDPOINT_TABLES: readonly Table[] = [
  cleanedChampionshipDrivers,
  cleanedChampionshipTeams,
  cleanedDrivers,
  cleanedIntervals,
  cleanedLaps,
  cleanedLocation,
  cleanedMeetings,
  cleanedOvertakes,
  cleanedPit,
  cleanedPosition,
  cleanedRaceControl,
  cleanedSessionResult,
  cleanedSessions,
  cleanedStartingGrid,
  cleanedStints,
  cleanedTeamRadio,
  cleanedTelemetry,
  cleanedWeather,
];
