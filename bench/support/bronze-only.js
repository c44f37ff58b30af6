// The Formula 1 sources with no table above Bronze, to time landing alone.
import { formula1 } from "f1lake";

export default { name: "bronze_only", sources: formula1.sources, tables: [] };
