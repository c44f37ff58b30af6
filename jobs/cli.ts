#!/usr/bin/env node
import { loadBundle } from "./start/bundle.js";

await loadBundle().main(process.argv.slice(2));
