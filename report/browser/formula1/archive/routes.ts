import type { Subject } from "../../../formula1/archive/shelf.js";
import type { Page } from "../../../page-data.js";
import type { Route } from "../../own-views.js";
import { emptyState } from "../../ui/card.js";
import type { View } from "../../ui/layout.js";
import { site } from "../site.js";
import { circuitView } from "./circuit.js";
import { driverView } from "./driver.js";
import { resultView } from "./result.js";
import { teamView } from "./team.js";
import { loadVolume, pageOf } from "./volume.js";

const OUTDATED: View = {
  title: "Not built yet",
  content: [emptyState("The lake was written by an earlier version. `f1lake rebuild` adds what this page needs.")],
};

async function open(
  subject: Subject,
  key: string,
  view: (volume: Page) => View | undefined,
): Promise<View | undefined> {
  const volume = await loadVolume(subject, key);
  return Object.values(volume.datasets).some(({ columns }) => columns.length === 0) ? OUTDATED : view(volume);
}

function underHistory(id: Subject, view: (page: Page) => View | undefined): Route {
  const noun = id === "team" ? "constructor" : id;
  const [key, name] = [`${noun}_ref`, `${noun}_name`];
  // A page's rows have only the ref of their subject, whose name is the title.
  const named = (ref: string, shown: View | undefined): View | undefined =>
    shown && {
      ...shown,
      names: [{ key, columns: [name], from: { columns: [key, name], rows: [[ref, shown.title]] } }],
    };
  return { id, under: "history", open: (ref = "") => open(id, ref, (volume) => named(ref, view(pageOf(volume, ref)))) };
}

export function openResult(key = String(site.seasons.at(-1))): Promise<View | undefined> {
  return open("result", key, (volume) => resultView(volume, key));
}

export const ARCHIVE_ROUTES: readonly Route[] = [
  underHistory("driver", driverView),
  underHistory("team", teamView),
  underHistory("circuit", circuitView),
  { id: "result", under: "race", open: openResult },
];
