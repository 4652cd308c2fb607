-- The queries of a graph's views; the rest are in sql/shared/views.sql.

-- name: steps
WITH RECURSIVE steps (step) AS (
    SELECT 1 UNION ALL SELECT step + 1 FROM steps WHERE step < <<steps>>
)
SELECT step, <<time>> AS time FROM steps;

-- name: presences
-- Contacts of one step come apart from the rest, so that a filter on step uses the index.
WITH RECURSIVE lasting (step, last_step, src, dst) AS (
    SELECT max(first_step, 1), min(last_step, <<steps>>), src, dst
    FROM <<contacts>> WHERE last_step - first_step > 0 AND last_step >= 1
    UNION ALL
    SELECT step + 1, last_step, src, dst FROM lasting WHERE step < last_step
)
SELECT first_step AS step, src, dst FROM <<contacts>> WHERE last_step - first_step <= 0 AND last_step >= 1
UNION ALL
SELECT step, src, dst FROM lasting;

-- name: profile
WITH RECURSIVE runs (parameter, step, last_step, value, slope) AS (
    SELECT parameter, first_step, last_step, value, slope FROM <<stored>>
    UNION ALL
    SELECT parameter, step + 1, last_step, value + slope, slope FROM runs WHERE step < last_step
)
SELECT parameter, step, <<time>> AS time, value FROM runs;

-- name: ordered
-- The largest ids are text.
substr('00000000000000000000' || <<vertex>>, -20);

-- name: digits
CAST(<<text>> AS numeric);
