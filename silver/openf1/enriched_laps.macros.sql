create macro line_slack_s() as 1;
create macro sector_slack_s() as 0.01;
-- A race lap is impossible under this share of the lap of this rank.
create macro impossible_share() as 0.9;
create macro benchmark_rank() as 5;
create macro least_field_cars() as 3;
create macro race_outlier_ratio() as 1.05;
create macro stint_outlier_ratio() as 1.07;
create macro session_outlier_ratio() as 1.2;
