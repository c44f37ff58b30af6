// One test file, so that all the scenarios share one build.
import "./answers.js";
import "./lap-flags.js";
import "./lost-laps.js";
import "./practice-runs.js";
import "./passes.js";
import "./penalties.js";
import "./pit-strategy.js";
import "./sectors-and-traffic.js";
import "./track-status.js";
import "./tyre-faults.js";
import "./tyres-and-stops.js";
