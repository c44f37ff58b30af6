#!/usr/bin/env node

// Reading the source maps slows the start, and they apply only to modules that load afterwards.
if (process.env.F1LAKE_LOG_LEVEL === "debug") process.setSourceMapsEnabled(true);

const { main } = await import("./start/main.js");
await main(process.argv.slice(2));
