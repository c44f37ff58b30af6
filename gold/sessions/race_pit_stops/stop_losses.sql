-- One row for each pit visit, with its loss to the cars that stayed out on the same fuel load and in the same weather.
-- The pit lane spans the in-lap's last sector and the out-lap's first.
with passages as (
    select
        session_key, driver_number, lap_number, lap.is_pit_in_lap,
        lap.sector_3_s + next.sector_1_s as passage_s,
        epoch(lap.ended_at) - lap.sector_3_s as from_s,
        from_s + passage_s as until_s
    from silver.enriched_laps as lap
    inner join (select * replace (lap_number - 1 as lap_number) from silver.enriched_laps) as next
        using (session_key, driver_number, lap_number)
    where lap.session_kind = 'race' and until_s is not null
        and (is_wet_tyre(lap.compound) or is_wet_tyre(next.compound)) is not true
        and not (lap.is_mistimed_lap or next.is_mistimed_lap or next.is_phantom_lap)
        and not (lap.has_sector_mismatch or next.has_sector_mismatch)
),

-- A passage counts if it was run wholly under green, or wholly within one neutralisation. On lap 1 the field is a queue.
steady_passages as (
    select passages.*, period_number, if(period_number is null, lap_number, null) as green_lap
    from passages
    left join silver.track_status as periods
        on passages.session_key = periods.session_key and status <> 'yellow'
        and epoch(started_at) < until_s and from_s < coalesce(epoch(ended_at), 'infinity')
    where period_number is null or (
        epoch(started_at) <= from_s and until_s <= coalesce(epoch(ended_at), 'infinity') and (
            status = 'virtual_safety_car'
            or (status = 'safety_car' and is_announced and first_lap > 1 and from_s < epoch(started_at) + before_the_queue_s())
        )
    )
),

losses as (
    select
        session_key, driver_number, lap_number,
        passage_s - median(passage_s) filter (where not is_pit_in_lap) over same_conditions as loss_s
    from steady_passages
    window same_conditions as (partition by session_key, period_number, green_lap)
    qualify is_pit_in_lap and count_if(not is_pit_in_lap) over same_conditions >= least_cars_staying_out()
)

-- Faulty messages can make two periods overlap.
select session_key, driver_number, lap_number, round(min(loss_s), 3) as loss_s from losses group by all
