// The Formula 1 pipeline without the tables that BENCH_WITHOUT lists, to time what those add.
import { formula1 } from "f1lake";

const left = (process.env.BENCH_WITHOUT ?? "").split(",");

export default { ...formula1, guide: [], tables: formula1.tables.filter(({ name }) => !left.includes(name)) };
