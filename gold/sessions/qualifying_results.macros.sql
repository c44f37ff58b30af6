-- How far the sum of a lap's rounded sectors can be from its time.
create macro same_lap_s() as 0.0005;
