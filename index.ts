export { formula1 } from "./pipelines/formula1/index.js";
