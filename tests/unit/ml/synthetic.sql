-- Made-up rows that both scikit-learn and the tests read. MD5 stands in for a seeded generator.
with draws as (
    select
        range as id,
        list_transform(range(9), lambda n: (md5_number_lower(id || ':' || n) % 100000 + 0.5) / 100000) as u
    from range(2400)
),

features as (
    select
        id,
        round(u[1] * 4 - 2, 1) as speed,
        round(u[1] * 4 - 2 + u[2] * 0.4, 1) as speed_again,
        round(-ln(u[3]) * 10) as wear,
        if(u[4] < 0.1, null, round(u[5] * 50)) as fuel,
        round(u[6], 2) as noise,
        ['soft', 'medium', 'hard', 'wet'][1 + floor(u[7] * u[7] * 4)::int] as tyre,
        ln(u[8] / (1 - u[8])) as luck,
        ln(u[9] / (1 - u[9])) as more_luck
    from draws
),

scored as (
    select
        *,
        1.5 * speed - 0.1 * wear + 0.03 * coalesce(fuel, 25) + if(tyre = 'hard', -2, 0)
            + if(speed > 0 and wear < 8, 1.5, 0) as merit
    from features
)

select
    id, speed, speed_again, wear, fuel, noise, tyre,
    merit + luck > 2 as wins,
    case when merit + luck > 2 then 'front' when fuel / 10 + more_luck > 3 then 'middle' else 'back' end as pack,
    round(90 - merit + luck / 2, 3) as lap_s,
    id >= 1800 as is_test
from scored
order by id
