import { literal } from "../../common/sql-text.js";
import { driverRatings } from "../../gold/models/driver_ratings.js";
import { fittedModels } from "../../gold/models/fitted_models.js";
import { raceForecasts } from "../../gold/models/race_forecasts.js";
import { titleOdds } from "../../gold/models/title_odds.js";
import { mapInThreads } from "../in-threads.js";
import { MODEL_FORMAT_VERSION } from "../results/store.js";
import type { WritableTables } from "../results/tables.js";
import { digestRaces, loadWeekends, selectInputs } from "./load-weekends.js";
import { replay } from "./replay.js";
import { SETTINGS } from "./settings.js";
import { simulateTitles } from "./simulate-titles.js";
import { type Knowledge, noKnowledge } from "./strengths.js";

/** Where the last refresh got to. It is the model's row in `gold.fitted_models`. */
interface Progress {
  readonly method: string;
  readonly rowCounts: readonly number[];
  readonly digests: Readonly<Record<string, string>>;
  readonly checkpoint: Knowledge;
}

/** No user's model can have a hyphen in its name. */
const NAME = "finishing-order";
/** Raise the number when the code gives other rows for the same settings. */
const METHOD = JSON.stringify([1, SETTINGS]);
const SIMULATING = { url: new URL("simulate-titles.js", import.meta.url), name: "simulateTitles", run: simulateTitles };
const ROUNDS_WORTH_THREADS = 100;

/** Makes the ratings, forecasts and title odds again from the first race whose inputs have changed. */
export async function refreshForecasts(tables: WritableTables): Promise<void> {
  const inputs = await selectInputs(tables);
  const digests = await digestRaces(tables, inputs);
  const before = await loadProgress(tables);
  const [firstChanged] = before
    ? Object.keys({ ...before.digests, ...digests })
        .filter((race) => before.digests[race] !== digests[race])
        .sort()
    : [""];
  if (firstChanged === undefined) return;

  const season = Number(firstChanged.split("-")[0]);
  const start = before && season > before.checkpoint.season ? before.checkpoint : noKnowledge();
  const weekends = await loadWeekends(tables, inputs, start.season);
  const { forecasts, ratings, titleRaces, checkpoint } = replay(start, weekends, firstChanged);
  const odds = await mapInThreads(SIMULATING, titleRaces, titleRaces.length >= ROUNDS_WORTH_THREADS);

  const isEarlierRace = `race_ref < ${literal(firstChanged)}`;
  await tables.write(raceForecasts, forecasts, isEarlierRace);
  await tables.write(titleOdds, odds.flat(), isEarlierRace);
  await tables.write(
    driverRatings,
    ratings.filter((rating) => rating.season >= season),
    `season < ${season}`,
  );
  const progress: Progress = { method: METHOD, rowCounts: rowCountsIn(tables), digests, checkpoint };
  const row = {
    model_name: NAME,
    learned_from_release: tables.release,
    format_version: MODEL_FORMAT_VERSION,
    model_json: JSON.stringify(progress),
  };
  await tables.write(fittedModels, [row], `model_name <> ${literal(NAME)}`);
}

function rowCountsIn(tables: WritableTables): number[] {
  return [raceForecasts, titleOdds, driverRatings].map(({ name }) => tables.rowCount(name));
}

/** Nothing if the method has changed since, or a table has lost its rows. */
async function loadProgress(tables: WritableTables): Promise<Progress | undefined> {
  const [row] = await tables.db.rows<{ model_json: string }>(
    `from (${await tables.select(fittedModels.name)}) where model_name = $1`,
    [NAME],
  );
  const progress: Progress | undefined = row && JSON.parse(row.model_json);
  return progress?.method === METHOD && `${progress.rowCounts}` === `${rowCountsIn(tables)}` ? progress : undefined;
}
