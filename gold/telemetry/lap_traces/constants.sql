-- Portable SQL: Spark runs the same steps. Only whole numbers are summed, so that no order or engine changes a digit.
-- Times are in ms from the lap's start. Lengths are in ticks: the sum of two speeds in km/h, times the ms between them.
select
    7200 as ticks_per_m, 60000 as minute_ms, 300000 as longest_lap_ms,
    10 as point_spacing_m, 25 as mini_sectors, 3000 as most_points,
    -- Speed is matched with the session's at this many stations, and the start moved by a share of the mismatch.
    -- In a race some of the mismatch is real: traffic, fuel and tyres move the braking points.
    200 as stations, 50 as race_trust_pct, 100 as other_trust_pct, 300 as longest_shift_ms,
    -- Fractions are summed in millionths.
    1000000 as fine,
    -- Sound feeds pause for up to 1.4 s, and hold a speed for a few seconds at the end of a long straight.
    1500 as longest_pause_ms, 6000 as longest_steady_ms,
    2 as length_slack_pct, 1 as line_slack_pct,
    500 as location_slot_ms
