import { hasRecordings, RECORDINGS } from "./recordings.js";

/** Runs once after the core tests, so that a pass is not taken for more than it is. */
export function teardown() {
  const recordings = hasRecordings ? "run them with `npm run test:real`" : `there are no recordings at ${RECORDINGS}`;
  console.log(`Skipped: the real-data tests (${recordings}), the slower \`npm run test:integration\`,`);
  console.log(
    "and test:interop, test:bucket, test:platforms and test:install, which need Python, Java, Wine or the network.",
  );
}
