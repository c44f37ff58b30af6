name: f1
profile: f1
flags:
  send_anonymous_usage_stats: false
models:
  f1:
    +materialized: table
