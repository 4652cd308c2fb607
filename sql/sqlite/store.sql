-- What only SQLite writes this way; the rest is in sql/sqlalchemy/store.sql.

-- name: begin_read
BEGIN;

-- name: begin_write
BEGIN IMMEDIATE;

-- name: is_query_only
PRAGMA query_only;

-- name: set_query_only
PRAGMA query_only = <<value>>;

-- name: has_registry
SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = '_tg_graphs';

-- name: definition
SELECT CASE type WHEN 'view' THEN sql ELSE '' END FROM sqlite_master
WHERE type <> 'trigger' AND name = ? COLLATE NOCASE;

-- name: drop_index
DROP INDEX IF EXISTS <<index>>;

-- name: insert
INSERT INTO <<table>> VALUES <<rows>>;

-- name: has_table
SELECT 1 FROM pragma_table_info(?);

-- name: view_steps
WITH RECURSIVE steps (step) AS (
    SELECT 1 UNION ALL SELECT step + 1 FROM steps WHERE step < <<last_step>>
)
SELECT step, <<time>> AS time FROM steps;

-- name: presences
-- Contacts of one step come apart from the rest, so that a filter on step uses the index.
WITH RECURSIVE lasting (step, last_step, src, dst) AS (
    SELECT max(first_step, 1), min(last_step, <<last_step>>), src, dst
    FROM <<contacts>> WHERE last_step - first_step > 0 AND last_step >= 1
    UNION ALL
    SELECT step + 1, last_step, src, dst FROM lasting WHERE step < last_step
)
SELECT first_step AS step, src, dst FROM <<contacts>> WHERE last_step - first_step <= 0 AND last_step >= 1
UNION ALL
SELECT step, src, dst FROM lasting;

-- name: view_profile
WITH RECURSIVE runs (parameter, step, last_step, value, slope) AS (
    SELECT parameter, first_step, last_step, value, slope FROM <<profile>>
    UNION ALL
    SELECT parameter, step + 1, last_step, value + slope, slope FROM runs WHERE step < last_step
)
SELECT parameter, step, <<time>> AS time, value FROM runs;

-- name: order_uint64
substr('00000000000000000000' || <<vertex>>, -20);

-- name: time_double
<<ticks>> / 1e<<decimals>>;

-- name: time_date
date(<<ticks>> * 86400, 'unixepoch');

-- name: time_timestamp
-- As datetime() writes it, and a fraction only where there is one. `%` alone would round towards 0.
datetime((<<ticks>> - <<fraction>>) / <<second>>, 'unixepoch')
    || CASE <<fraction>> WHEN 0 THEN '' ELSE printf('.%0<<digits>>d', <<fraction>>) END;

-- name: fraction
((<<ticks>> % <<second>> + <<second>>) % <<second>>);

-- name: calendar_duration
length * (<<nanoseconds>> / 1e9);
