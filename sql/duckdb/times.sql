-- The start of `step` for each type of time, computed in integers so that no boundary is rounded.

-- name: ticks
('<<origin>>'::BIGINT + (step - 1) * <<width>>);

-- name: integer
<<ticks>>::<<type>>;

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

-- name: numeric_duration
duration;

-- name: calendar_duration
to_microseconds(duration // <<per_microsecond>>);
