-- Between ticks and each type of time.

-- name: even_ticks
('<<origin>>'::BIGINT + (<<step>> - 1) * <<width>>);

-- name: even_step
CASE
    WHEN <<ticks>> < <<origin>> THEN 0
    WHEN <<ticks>> >= <<origin>> THEN least((<<ticks>> - (<<origin>>)) // <<width>> + 1, <<furthest>>)
END::BIGINT;

-- name: double
<<ticks>>::DOUBLE / '1e<<decimals>>'::DOUBLE;

-- name: decimal
(<<ticks>>::DECIMAL(38, 0) * '<<tick>>'::<<type>>)::<<type>>;

-- name: date
DATE '1970-01-01' + <<ticks>>::INTEGER;

-- name: timestamp
make_timestamp(<<ticks>>);

-- name: timestamptz
make_timestamptz(<<ticks>>);

-- name: timestamp_ns
make_timestamp_ns(<<ticks>>);

-- name: duration
to_microseconds(<<ticks>> // (1000 // <<nanoseconds>>));

-- name: ticks_of_number
-- A double is read as its shortest digits, as `load` read it. What has too many is far outside any graph.
coalesce(
    try(floor((<<time>>)::VARCHAR::DECIMAL(38, 18) * <<per_unit>>)::HUGEINT),
    sign((<<time>>)::DOUBLE) * 100000000000000000000
);

-- name: ticks_of_moment
CASE
    WHEN isinf(<<time>>) THEN CASE WHEN <<time>> > 'epoch' THEN 1 ELSE -1 END * 100000000000000000000
    WHEN <<nanoseconds>> = 1 THEN epoch_ns(<<time>>)
    ELSE epoch_us(<<time>>) // greatest(<<nanoseconds>> // 1000, 1)
END;
