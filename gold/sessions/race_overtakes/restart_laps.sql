-- The two laps of each standing restart: the one to the grid, on which race control calls it, and the one from it.
select distinct session_key, unnest([lap_number, lap_number + 1]) as lap_number, true as is_restart
from silver.cleaned_race_control
where starts_with(message, 'STANDING START') and lap_number > 1
