-- What only PostgreSQL writes this way; the rest is in sql/sqlalchemy/store.sql.

-- name: begin_read
BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY;
SET LOCAL lock_timeout = '<<seconds>>s';
SET LOCAL bytea_output = hex;
SET LOCAL DateStyle = ISO;
SET LOCAL extra_float_digits = 3;
SET LOCAL standard_conforming_strings = on;

-- name: begin_write
-- Read committed, so that a writer that waited for the lock sees what it waited for.
BEGIN ISOLATION LEVEL READ COMMITTED;
SET LOCAL standard_conforming_strings = on;

-- name: limit_waiting
SET LOCAL lock_timeout = '<<seconds>>s';

-- name: lock
-- The first key spells "dbtg", to keep clear of other applications' advisory locks.
SELECT pg_advisory_xact_lock(1684173927, ?::integer);

-- name: has_registry
SELECT 1 FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = 'tg_store' AND relname = 'graphs';

-- name: has_schema
SELECT 1 FROM pg_namespace WHERE nspname = ?;

-- name: create_schema
CREATE SCHEMA <<schema>>;

-- name: definition
SELECT coalesce(pg_get_viewdef(to_regclass(?)), '') WHERE to_regclass(?) IS NOT NULL;

-- name: replace_view
SAVEPOINT replacing;
CREATE OR REPLACE VIEW <<view>> AS <<body>>;

-- name: undo_replace_view
ROLLBACK TO SAVEPOINT replacing;

-- name: comment
COMMENT ON <<kind>> <<name>> IS <<comment>>;

-- name: count_lasting
-- Without this the planner takes a third of all contacts to last, and compiles every query on the edges.
CREATE STATISTICS <<name>> ON (last_step - first_step) FROM <<table>>;

-- name: analyze
ANALYZE <<table>>;

-- name: copy_in
COPY <<table>> FROM STDIN (FORMAT csv, ENCODING 'UTF8');

-- name: copy_out
COPY (<<query>>) TO STDOUT (FORMAT csv, HEADER, ENCODING 'UTF8');

-- name: has_table
SELECT 1 WHERE to_regclass(?) IS NOT NULL;

-- name: describe
SELECT * FROM (
<<query>>
) AS selection LIMIT 0;

-- name: selection
SELECT <<columns>> FROM (
<<query>>
) AS selection (<<names>>);

-- name: in_utc
(<<column>> AT TIME ZONE 'UTC')::text || 'Z';

-- name: view_steps
SELECT step, <<time>> AS time FROM (SELECT generate_series(1, <<last_step>>) AS step) AS steps;

-- name: presences
-- Contacts of one step come apart from the rest, so that a filter on step uses the index.
SELECT first_step AS step, src, dst FROM <<contacts>> WHERE last_step - first_step <= 0 AND last_step >= 1
UNION ALL
SELECT generate_series(greatest(first_step, 1), least(last_step, <<last_step>>)), src, dst
FROM <<contacts>> WHERE last_step - first_step > 0;

-- name: view_profile
SELECT parameter, step, <<time>> AS time, value + slope * (step - first_step) AS value
FROM (SELECT *, generate_series(first_step, last_step) AS step FROM <<profile>>) AS runs;

-- name: order_string
<<vertex>> COLLATE "C";

-- name: time_integer
CAST(<<ticks>> AS <<type>>);

-- name: time_double
CAST(<<ticks>> AS double precision) / CAST(1e<<decimals>> AS double precision);

-- name: time_decimal
CAST(<<ticks>> * 1e-<<decimals>> AS numeric(38, <<decimals>>));

-- name: time_date
DATE 'epoch' + CAST(<<ticks>> AS integer);

-- name: time_timestamp
-- An interval is multiplied in floating point; whole seconds and the rest are each exact.
TIMESTAMP 'epoch' + <<ticks>> / 1000000 * INTERVAL '1 second' + <<ticks>> % 1000000 * INTERVAL '1 microsecond';

-- name: time_timestamptz
TIMESTAMPTZ 'epoch' + <<ticks>> / 1000000 * INTERVAL '1 second' + <<ticks>> % 1000000 * INTERVAL '1 microsecond';

-- name: time_timestamp_ns
TIMESTAMP 'epoch' + CAST(floor(<<ticks>> * 0.001) AS bigint) * INTERVAL '1 microsecond';

-- name: calendar_duration
justify_hours(CAST(floor(length * 0.001 * <<nanoseconds>>) AS bigint) * INTERVAL '1 microsecond');
