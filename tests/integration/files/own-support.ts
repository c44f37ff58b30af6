import { join } from "node:path";
import { definePipeline } from "../../../index.js";
import { folderOf, Workshop } from "../api/support.js";

const bare = definePipeline({ name: "bare" });

export const fileOf = (content, name = "file.csv") => join(folderOf({ [name]: content }), name);

/** Imports a file as `mine`, into a new lake unless one is given. */
export async function imported(path, { lake = new Workshop(), ...options } = {}) {
  const result = await lake.run(bare, { import: path, as: "mine", ...options });
  return { ...result, lake, rows: result.release && (await lake.rows("from silver.mine")) };
}
