import { formula1 } from "../../pipelines/formula1/index.js";

const MODULES = import.meta.glob("../../{silver,gold}/**/*.ts", { eager: true });

export const FORMULA1_TABLES = formula1.tables;

/** The tables that are declared in these folders, such as "gold/seasons". */
export function tablesIn(...folders) {
  const exported = Object.entries(MODULES)
    .filter(([path]) => folders.some((folder) => path.startsWith(`../../${folder}/`)))
    .flatMap(([, module]) => Object.values(module));
  return [...new Set(exported.filter((value) => value?.inputs && value.sql))];
}
