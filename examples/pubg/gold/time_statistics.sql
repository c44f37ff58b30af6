with deaths as (
  select map, time_s from silver.deaths
),

summarised as (
  select
    if(grouping(map) = 1, 'ALL', map) as map,
    count(*) as deaths,
    min(time_s) as min_time_s,
    quantile_cont(time_s, [0.25, 0.5, 0.75]) as quartiles,
    max(time_s) as max_time_s,
    round(avg(time_s), 2) as avg_time_s,
    round(stddev_samp(time_s), 2) as stddev_time_s
  from deaths
  group by rollup (deaths.map)
)

select * exclude (quartiles), quartiles[1] as p25_time_s, quartiles[2] as median_time_s, quartiles[3] as p75_time_s
from summarised
