-- Ticks as each type of time: a number, or text as SQLite's own functions write it.

-- name: integer
<<ticks>>;

-- name: double
<<ticks>> / 1e<<decimals>>;

-- name: date
date(<<ticks>> * 86400, 'unixepoch');

-- name: moment
-- There is a fraction only where it is not zero.
<<function>>((<<ticks>> - <<fraction>>) / <<second>>, 'unixepoch')
    || CASE <<fraction>> WHEN 0 THEN '' ELSE printf('.%0<<digits>>d', <<fraction>>) END;

-- name: fraction
-- `%` alone would round towards 0.
((<<ticks>> % <<second>> + <<second>>) % <<second>>);

-- name: duration
<<ticks>> * <<nanoseconds>>.0 / 1e9;

-- name: maybe_infinite
-- DuckDB's 'infinity' arrives as the largest tick. SQLite's own calendar ends with the year 9999.
coalesce(
    CASE WHEN abs(<<ticks>>) < <<infinity>> THEN <<typed>> END,
    CASE WHEN <<ticks>> > 0 THEN 'infinity' WHEN <<ticks>> < 0 THEN '-infinity' END
);
