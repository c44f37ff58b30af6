import { toyPipeline } from "../support/toy.js";

export default toyPipeline();
