create macro line_slack_s() as 1;
create macro sector_slack_s() as 0.01;
-- A race lap is impossible under this share of the lap of this rank.
create macro impossible_share() as 0.9;
create macro benchmark_rank() as 5;
create macro least_field_cars() as 3;
-- A lap is slow beyond these ratios: in a race to the driver's usual share of the field's time, and elsewhere to the
-- driver's best of the stint or to anyone's best.
create macro race_outlier_ratio() as 1.05;
create macro stint_outlier_ratio() as 1.07;
create macro session_outlier_ratio() as 1.2;
