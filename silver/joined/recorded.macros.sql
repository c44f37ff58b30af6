-- The drivers and constructors that the history or F1DB knows, in the history's spelling where it has one.

create macro recorded_drivers() as table
    select driver_id, driver_ref, forename, surname, full_name, name_acronym, birth_date, driver_nationality
    from silver.drivers
    union all
    select driver_id, driver_ref, forename, surname, full_name, name_acronym, birth_date, driver_nationality
    from silver.f1db_drivers
    anti join silver.drivers using (driver_id);

create macro recorded_constructors() as table
    select constructor_id, constructor_ref, constructor_name, constructor_nationality
    from silver.constructors
    union all
    select constructor_id, constructor_ref, constructor_name, constructor_nationality
    from silver.f1db_constructors
    anti join silver.constructors using (constructor_id);
