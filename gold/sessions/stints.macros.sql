create macro least_trend_laps() as 5;
-- The rain sensor also reports stray drops.
create macro least_shower_laps() as 3;
-- 100 kg over a race at 0.03 s a kilogram makes each lap about 0.06% quicker than the one before.
create macro fuel_share_per_lap() as 0.0006;
