#!/usr/bin/env node
import { loadBundle } from "./start/bundle.js";

// Each small query takes and frees hundreds of vectors, which DuckDB's allocator on Linux would hand back at once.
process.env.DUCKDB_JE_MALLOC_CONF ??= "tcache_nslots_large:400,tcache_gc_incr_bytes:16777216";

await loadBundle().main(process.argv.slice(2));
