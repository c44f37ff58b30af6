// Writes the data dictionary in docs/ from the tables' declarations.
import { mkdirSync, writeFileSync } from "node:fs";
import { dictionaryPages } from "./dictionary-pages.js";

mkdirSync("docs/dictionary", { recursive: true });
for (const [path, text] of dictionaryPages()) writeFileSync(path, text);
