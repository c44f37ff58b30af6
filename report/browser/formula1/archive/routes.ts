import type { Subject } from "../../../formula1/archive/shelf.js";
import type { Page } from "../../../page-data.js";
import type { Route } from "../../own-views.js";
import type { View } from "../../ui/layout.js";
import { site } from "../site.js";
import { circuitView } from "./circuit.js";
import { driverView } from "./driver.js";
import { resultView } from "./result.js";
import { teamView } from "./team.js";
import { loadVolume, pageOf } from "./volume.js";

function underHistory(id: Subject, view: (page: Page) => View | undefined): Route {
  return { id, under: "history", open: async (ref = "") => view(pageOf(await loadVolume(id, ref), ref)) };
}

export async function openResult(key = String(site.seasons.at(-1))): Promise<View | undefined> {
  return resultView(await loadVolume("result", key), key);
}

export const ARCHIVE_ROUTES: readonly Route[] = [
  underHistory("driver", driverView),
  underHistory("team", teamView),
  underHistory("circuit", circuitView),
  { id: "result", under: "race", open: openResult },
];
