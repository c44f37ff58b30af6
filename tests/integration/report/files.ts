import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";

/** Every file under `folder` by its relative path, as text. */
export function filesIn(folder) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path.slice(folder.length + 1), readFileSync(path, "utf8")]),
  );
}

export function siteOf(folder) {
  return JSON.parse(/id="site">(.*)<\/script>/.exec(readFileSync(join(folder, "index.html"), "utf8"))[1]);
}

export function pageOf(folder, id) {
  const script = readFileSync(join(folder, siteOf(folder).files[id]), "utf8");
  return JSON.parse(runInNewContext(script, { f1lakePage: (_, page) => JSON.stringify(page) }));
}
