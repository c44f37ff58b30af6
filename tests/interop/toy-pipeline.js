import { toyPipeline } from "../engine/toy.js";

export default toyPipeline();
