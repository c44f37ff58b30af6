-- The races whose layout is known. A circuit's current layout is that of the last race listed there, run or not.
create macro race_layouts() as table
    select
        race_id,
        layout_ref,
        course_length_km,
        layout_ref = arg_max(layout_ref, (race_date, race_id)) over (partition by circuit_id) as is_current_layout
    from silver.listed_races
    where layout_ref is not null;
