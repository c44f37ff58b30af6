import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { codeOf, LakeError } from "../../common/errors.js";
import { isBucket } from "../../common/location.js";
import type { Settings } from "../../common/settings.js";
import { latestRelease } from "../../lake/read/releases.js";
import { Layout } from "../../lake/store/layout.js";
import { isBinderError, lacksColumns } from "../../report/dataset.js";
import { releaseTag } from "../../report/index-page.js";
import { OutputFolder } from "../../report/output-folder.js";
import { writeReport } from "../../report/write-report.js";
import { reading } from "../flags/command.js";
import { loadPipeline } from "./load-pipeline.js";
import { subjectOf } from "./report-subject.js";

export interface WrittenReport {
  readonly release: number;
  /** What it shows, in words. */
  readonly held?: string;
  /** The file: address of index.html, which most terminals make a link. */
  readonly url: string;
  readonly warning?: string;
}

const NOT_REBUILT =
  "An earlier version built this lake, which lacks some of what the report shows. Run `f1lake rebuild` first.";

/** Writes the report of the latest release, by default to `report` inside the lake's folder, or for a bucket inside the current one. */
export function report(
  settings: Settings,
  output = isBucket(settings.dir) ? "report" : join(settings.dir, "report"),
): Promise<WrittenReport> {
  return reading(settings, async (reader) => {
    const subject = await subjectOf(reader, (await loadPipeline(settings)).pipeline);
    const builtIn = subject.tables.filter(({ kind, name }) => kind === "built-in" && name in reader.release.tables);
    const warning = (await lacksColumns(reader, builtIn)) ? NOT_REBUILT : undefined;
    try {
      const folder = await OutputFolder.open(output, settings.dir);
      return { ...(await writeReport(reader, subject, folder)), url: pathToFileURL(folder.index).href, warning };
    } catch (error) {
      if (warning && isBinderError(error)) throw new LakeError(warning);
      if (!["EACCES", "EPERM", "EROFS"].includes(codeOf(error) ?? "")) throw error;
      throw new LakeError(`The report may not be written to ${output}. Allow it, or choose another folder.`);
    }
  });
}

/** Whether there is a release that the report in `output`, if any, does not show. */
export async function isReportDue(settings: Settings, output: string): Promise<boolean> {
  const release = await latestRelease(new Layout(settings.dir));
  const { earlierIndex = "" } = await OutputFolder.open(output, settings.dir);
  return release !== undefined && !earlierIndex.includes(releaseTag(release));
}
