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
