import { raceForm } from "../../../gold/seasons/race_form.js";
import { seasonDrivers } from "../../../gold/seasons/season_drivers.js";
import { seasonTeams } from "../../../gold/seasons/season_teams.js";
import { teammateBattles } from "../../../gold/seasons/teammate_battles.js";
import type { Table } from "../../../schemas/declare/table.js";

/** OpenF1's sessions added up by season. */
export const SEASON_TABLES: readonly Table[] = [raceForm, seasonDrivers, seasonTeams, teammateBattles];
