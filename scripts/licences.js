import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licences of this package and of every one that has a file among `inputs`, to go with a bundle. */
export function licencesOf(inputs) {
  const packages = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return ["./", ...new Set(packages.sort())].map(licenceOf).join("\n\n\n");
}

function licenceOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file && !license) throw new Error(`${name} goes into a bundle but states no licence to go with it.`);
  const text = file ? readFileSync(join(folder, file), "utf8") : `${license}. ${author?.name ?? author ?? ""}`;
  return `== ${name} ${version} ==\n\n${text.trim()}`;
}
