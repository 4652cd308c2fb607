-- Between ticks and each type of time.

-- name: even_step
CAST(CASE
    WHEN <<ticks>> < <<origin>> THEN 0
    WHEN <<ticks>> >= <<origin>> THEN least(div(<<ticks>> - (<<origin>>), <<width>>) + 1, <<furthest>>)
END AS bigint);

-- name: double
CAST(<<ticks>> AS double precision) / CAST(1e<<decimals>> AS double precision);

-- name: decimal
CAST(<<ticks>> * 1e-<<decimals>> AS <<type>>);

-- name: date
DATE 'epoch' + CAST(<<ticks>> AS integer);

-- name: time
TIME '00:00' + <<ticks>> * INTERVAL '1 microsecond';

-- name: timestamp
-- An interval is multiplied in floating point; whole seconds and the rest are each exact.
TIMESTAMP 'epoch' + <<ticks>> / 1000000 * INTERVAL '1 second' + <<ticks>> % 1000000 * INTERVAL '1 microsecond';

-- name: timestamptz
TIMESTAMPTZ 'epoch' + <<ticks>> / 1000000 * INTERVAL '1 second' + <<ticks>> % 1000000 * INTERVAL '1 microsecond';

-- name: timestamp_ns
TIMESTAMP 'epoch' + CAST(floor(<<ticks>> * 0.001) AS bigint) * INTERVAL '1 microsecond';

-- name: duration
justify_hours(CAST(floor(<<ticks>> * 0.001 * <<nanoseconds>>) AS bigint) * INTERVAL '1 microsecond');

-- name: ticks_of_number
-- A double is read as its shortest digits, as `load` read it.
floor((<<time>>)::text::numeric * <<per_unit>>);

-- name: ticks_of_moment
div(extract(epoch FROM <<time>>) * 1000000000, <<nanoseconds>>);
