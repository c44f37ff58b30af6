import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { codeOf } from "../../common/errors.js";
import type { Environment } from "../../common/settings.js";
import { parseJson } from "../../lake/store/durable-file.js";

export interface Credentials {
  /** The value of the Authorization header. */
  readonly authorization: string;
  /** The variable or file they came from, which is all that a message may say about them. */
  readonly foundIn: string;
}

const KEY_FILE = z.object({ username: z.string().min(1), key: z.string().min(1) });

/** Credentials that are there, but cannot be sent. */
class Unusable extends Error {}

/** Public data sets need none, so unusable credentials go to `warn` and count as absent. */
export function findCredentials(env: Environment, warn: (problem: string) => void): Credentials | undefined {
  try {
    return lookUp(env);
  } catch (error) {
    if (!(error instanceof Unusable)) throw error;
    warn(`${error.message} Carrying on without Kaggle credentials.`);
    return undefined;
  }
}

/** Looks where Kaggle's own clients do, in their order. */
function lookUp(env: Environment): Credentials | undefined {
  const home = env.HOME || env.USERPROFILE || homedir();
  const token = env.KAGGLE_API_TOKEN?.trim();
  if (token) return bearer(existsSync(token) ? readText(token, "KAGGLE_API_TOKEN's file") : token, "KAGGLE_API_TOKEN");
  for (const path of ["access_token", "access_token.txt"].map((name) => join(home, ".kaggle", name))) {
    const stored = existsSync(path) && readText(path);
    if (stored) return bearer(stored, path);
  }
  if (env.KAGGLE_USERNAME && env.KAGGLE_KEY) {
    return basic(env.KAGGLE_USERNAME, env.KAGGLE_KEY, "KAGGLE_USERNAME and KAGGLE_KEY");
  }
  const folders = env.KAGGLE_CONFIG_DIR
    ? [env.KAGGLE_CONFIG_DIR]
    : [join(home, ".kaggle"), join(env.XDG_CONFIG_HOME || join(home, ".config"), "kaggle")];
  const path = folders.map((folder) => join(folder, "kaggle.json")).find((each) => existsSync(each));
  if (!path) return undefined;
  const content = parseJson(readText(path), z.looseObject({}));
  if (!content) throw new Unusable(`${path} is not JSON. Download it from Kaggle again, or remove it.`);
  // `kaggle config set` writes a file with settings and no key.
  const login = KEY_FILE.safeParse(content).data;
  return login && basic(login.username, login.key, path);
}

function readText(path: string, label = path): string {
  try {
    return readFileSync(path, "utf8").trim();
  } catch (error) {
    throw new Unusable(`Cannot read ${label} (${codeOf(error)}). Correct its permissions, or remove it.`);
  }
}

function bearer(token: string, foundIn: string): Credentials {
  if (!/^[!-~]+$/.test(token)) throw new Unusable(`${foundIn} does not hold a Kaggle token. Correct or remove it.`);
  return { authorization: `Bearer ${token}`, foundIn };
}

function basic(username: string, key: string, foundIn: string): Credentials {
  return { authorization: `Basic ${Buffer.from(`${username.trim()}:${key.trim()}`).toString("base64")}`, foundIn };
}
