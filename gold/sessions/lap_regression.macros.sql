-- Grip and the field's effort drift together for about this many laps.
create macro stretch_laps() as 8;
-- Keeps a fit solvable where the laps cannot tell two terms apart. With the least noise, their errors are then huge.
create macro ridge() as 0.0001;
create macro least_lap_noise_s() as 0.1;

-- Goodnight's sweep operator, a step of Gauss-Jordan elimination on the sums of products of every two terms. Once all
-- rows but the last are swept, row k ends with the coefficient of term k, and its cell k is its variance at unit noise.
create macro sweep(matrix, k) as
    list_transform(matrix, lambda cells, i: list_transform(cells, lambda cell, j: case
        when i = k and j = k then 1 / cell
        when i = k then cell / matrix[k][k]
        when j = k then -cell / matrix[k][k]
        else cell - cells[k] * matrix[k][j] / matrix[k][k]
    end));

-- Least squares for each session, with a level for each driver. `laps` has `size` columns named term_*, of which the last
-- is explained by the others. They are integers or decimals, which add up the same in any order. Gives `coefficients`,
-- a list of {estimate, error} in the order of the terms.
create macro lap_regression(laps, size) as table
with recursive centred_laps as (
    select session_key, driver_number, lap_number // stretch_laps() as stretch, list_value(*columns('^term_')) as terms
    from (
        select session_key, driver_number, lap_number, columns('^term_') - avg(columns('^term_')) over driver
        from query_table(laps)
        window driver as (partition by session_key, driver_number)
    )
),

-- The row with neither a driver nor a stretch is the whole session's.
products as (
    select session_key, driver_number, stretch, i, j, sum((terms[i] * terms[j])::decimal(18, 9)) as product
    from centred_laps, range(1, size + 1) as matrix_rows (i), range(1, size + 1) as matrix_columns (j)
    group by session_key, i, j, grouping sets ((driver_number), (stretch), ())
),

-- A session is fitted whole, and again without each driver and each stretch.
matrix_rows as (
    select
        session_key, i,
        part.driver_number as without_driver,
        part.stretch as without_stretch,
        list(
            (whole.product - if(coalesce(part.driver_number, part.stretch) is null, 0, part.product))::double + if(i = j, ridge(), 0)
            order by j
        ) as cells
    from products as part
    left join (from products where driver_number is null and stretch is null) as whole using (session_key, i, j)
    group by all
),

fits as (
    select session_key, without_driver, without_stretch, 0 as swept, list(cells order by i) as matrix from matrix_rows group by all
    union all
    select session_key, without_driver, without_stretch, swept + 1, sweep(matrix, swept + 1) from fits where swept < size - 1
),

fitted_terms as (
    select session_key, without_driver, without_stretch, k, matrix[k][size] as estimate, abs(matrix[k][k]) as unit_variance
    from fits, range(1, size) as terms (k)
    where swept = size - 1
),

-- The jackknife, by driver and by stretch. The textbook error takes laps for independent, and is half as large.
estimates as (
    select
        session_key, k, whole.estimate,
        sqrt(greatest(
            sum((refit.estimate - whole.estimate) ** 2 order by refit.without_driver) filter (where refit.without_driver is not null),
            sum((refit.estimate - whole.estimate) ** 2 order by refit.without_stretch) filter (where refit.without_stretch is not null),
            least_lap_noise_s() ** 2 * whole.unit_variance
        )) as error
    from fitted_terms as refit
    left join (from fitted_terms where without_driver is null and without_stretch is null) as whole using (session_key, k)
    group by session_key, k, whole.estimate, whole.unit_variance
)

select session_key, list({ estimate: round(estimate, 4), error: round(error, 4) } order by k) as coefficients
from estimates
group by session_key;
