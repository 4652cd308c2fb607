-- Between steps and ticks, in integers, so that no boundary is rounded. sql/ENGINE/times.sql has a statement
-- for each type of time that shows ticks in it, and any that takes the place of one here.

-- name: even_ticks
(<<origin>> + (<<step>> - 1) * <<width>>);

-- name: even_span
((last_step - first_step + 1) * <<width>>);

-- name: uneven_start
(SELECT <<value>> FROM <<starts>> WHERE start_of_step = <<step>>);

-- name: uneven_step
CASE WHEN <<ticks>> IS NOT NULL THEN (SELECT count(*) FROM <<starts>> WHERE start_tick <= <<ticks>>) END;

-- name: integer
CAST(<<ticks>> AS <<type>>);

-- name: maybe_infinite
-- DuckDB's 'infinity' arrives as the largest tick.
CASE <<ticks>> WHEN <<infinity>> THEN 'infinity' WHEN -<<infinity>> THEN '-infinity' ELSE <<typed>> END;
