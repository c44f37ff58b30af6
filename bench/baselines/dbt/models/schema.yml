version: 2
sources:
  - name: bronze
    tables: [{ name: sessions }, { name: drivers }, { name: laps }]
models:
  - name: enriched_laps
    columns:
      - { name: "session_key || '-' || driver_number || '-' || lap_number", data_tests: [unique, not_null] }
  - name: driver_performance_metrics
    columns:
      - { name: "session_key || '-' || driver_number", data_tests: [unique, not_null] }
