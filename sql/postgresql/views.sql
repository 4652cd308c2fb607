-- The queries of a graph's views; the rest are in sql/shared/views.sql.

-- name: steps
SELECT step, <<time>> AS time FROM (SELECT generate_series(1, <<steps>>) AS step) AS steps;

-- name: presences
-- Contacts of one step come apart from the rest, so that a filter on step uses the index.
SELECT first_step AS step, src, dst FROM <<contacts>> WHERE last_step - first_step <= 0 AND last_step >= 1
UNION ALL
SELECT generate_series(greatest(first_step, 1), least(last_step, <<steps>>)), src, dst
FROM <<contacts>> WHERE last_step - first_step > 0;

-- name: profile
SELECT parameter, step, <<time>> AS time, value + slope * (step - first_step) AS value
FROM (SELECT *, generate_series(first_step, last_step) AS step FROM <<stored>>) AS runs;

-- name: ordered
<<vertex>> COLLATE "C";
