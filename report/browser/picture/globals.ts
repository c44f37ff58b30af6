// The build puts these in place of the browser's globals, inside the picture's bundle only.
import { parseHTML } from "linkedom/worker";

export const { document } = parseHTML("<html></html>");
export const window = { document };
export const matchMedia = (): { matches: boolean } => ({ matches: false });
