import { UsageError } from "../../common/errors.js";
import type { Settings } from "../../common/settings.js";

export interface KaggleDataSet {
  readonly owner: string;
  readonly slug: string;
  /** The newest when absent. */
  readonly version?: number;
}

const PREFIX = /^(kaggle:\/*|https?:\/\/(www\.)?kaggle\.com\/(datasets\/)?)/i;
const HANDLE = /^(\w[\w.-]*)\/(\w[\w.-]*)(?:\/versions\/([1-9]\d{0,8}))?(?:\/data)?\/?(?:[?#].*)?$/;

export function isKaggleTarget(target: string): boolean {
  return PREFIX.test(target);
}

/** Reads `owner/slug` or `owner/slug/versions/3`, alone, after `kaggle:` or as the address of its page. */
export function parseDataSet(text: string): KaggleDataSet {
  const [, owner, slug, version] = HANDLE.exec(text.trim().replace(PREFIX, "")) ?? [];
  if (!owner || !slug) {
    throw new UsageError(`"${text}" does not name a Kaggle data set. Write owner/slug, as in the address of its page.`);
  }
  return { owner, slug, version: version ? Number(version) : undefined };
}

export function handleOf({ owner, slug }: KaggleDataSet): string {
  return `${owner}/${slug}`;
}

/** The lasting address of a version. The address it is downloaded from is signed, so it is never recorded. */
export function pageOf(dataSet: KaggleDataSet, version: number, { kaggleUrl }: Settings): string {
  return `${new URL(kaggleUrl).origin}/datasets/${handleOf(dataSet)}/versions/${version}`;
}
