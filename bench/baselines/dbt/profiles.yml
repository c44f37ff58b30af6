f1:
  target: local
  outputs:
    local:
      type: duckdb
      path: "{{ env_var('BENCH_DATABASE') }}"
      schema: gold
      threads: 2
