-- What no result shows: the decisions of stewards, courts and calendars. The rows are model-labelled.
-- A ruling without a round holds all season, and one without a season always. `ref` is the driver, constructor or circuit that it is about.
create macro rulings() as table
    from (values
        -- Races that were stopped early for half points, and one finale for double.
        ('points_factor', 1975, 4, null, 0.5),
        ('points_factor', 1975, 12, null, 0.5),
        ('points_factor', 1984, 6, null, 0.5),
        ('points_factor', 1991, 16, null, 0.5),
        ('points_factor', 2009, 2, null, 0.5),
        ('points_factor', 2014, 19, null, 2),
        ('points_factor', 2021, 12, null, 0.5),

        -- Placed, but without points: a driver's second car, Formula 2 cars, shared drives after 1957, push starts and
        -- a team's unentered second car.
        ('ineligible_cars', 1956, 2, null, null),
        ('ineligible_cars', 1958, 8, null, null),
        ('ineligible_cars', 1958, 10, null, null),
        ('ineligible_cars', 1960, 1, null, null),
        ('ineligible_cars', 1963, 4, null, null),
        ('ineligible_cars', 1967, 7, null, null),
        ('ineligible_cars', 1969, 7, null, null),
        ('ineligible_cars', 1984, 14, null, null),
        ('ineligible_cars', 1987, 16, null, null),

        -- Rosberg was disqualified from second place, and nobody was moved up.
        ('vacant_place', 1983, 1, null, null),

        -- No lap was raced at Spa, so nobody had the fastest.
        ('no_fastest_lap', 2021, 12, null, null),

        -- The grid was set by the sum of two laps, and F1DB gives only that sum.
        ('summed_qualifying', 2005, 1, null, null),
        ('summed_qualifying', 2005, 2, null, null),
        ('summed_qualifying', 2005, 3, null, null),
        ('summed_qualifying', 2005, 4, null, null),
        ('summed_qualifying', 2005, 5, null, null),
        ('summed_qualifying', 2005, 6, null, null),

        -- The excluded keep their points, and have no place.
        ('driver_excluded', 1997, 17, 'michael_schumacher', null),
        ('constructor_excluded', 2007, null, 'mclaren', null),

        -- Points taken from a team but not from its drivers.
        ('constructor_deduction', 1995, 1, 'benetton', 10),
        ('constructor_deduction', 1995, 1, 'williams', 6),
        ('constructor_deduction', 2000, 10, 'mclaren', 10),
        ('constructor_deduction', 2018, 13, 'force_india', 59),
        ('constructor_deduction', 2020, 5, 'racing_point', 15),

        -- The Indianapolis 500 counted for drivers only.
        ('no_constructor_points', 1958, 4, null, null),
        ('no_constructor_points', 1959, 2, null, null),
        ('no_constructor_points', 1960, 3, null, null),

        -- The history's constructors' standings keep points that were dropped or taken away.
        ('history_misses_ruling', 1961, null, null, null),
        ('history_misses_ruling', 1995, null, null, null),
        ('history_misses_ruling', 2000, null, null, null),

        -- Abu Dhabi has closed every season since 2014, so a calendar that ends there is whole.
        ('closing_circuit', null, null, 'yas_marina', null)
    ) as rulings (kind, season, round, ref, amount);

-- The rulings of one kind, to be joined by the columns that it uses.
create macro rulings_on(wanted) as table
    select season, round, ref, amount, true as is_ruled from rulings() where kind = wanted;
