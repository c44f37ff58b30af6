create macro race_ref_of(season, round) as printf('%d-%02d', season, round);

-- No place beyond the tenth has ever scored, so only there can missing points be taken as none.
create macro lacks_points(points, place) as points is null and coalesce(place <= 10, false);

-- Shares of a point are published to two decimals.
create macro points_differ(a, b) as abs(a - b) > 0.015;

-- In decimals, so that the order of the rows cannot move a digit.
create macro total_points(points, place) as
    if(bool_or(lacks_points(points, place)), null, sum(coalesce(points, 0)::decimal(18, 3)));

-- Null as soon as one of the values is.
create macro sum_if_known(amount) as if(count(amount) = count(*), sum(amount), null);
