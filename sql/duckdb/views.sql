-- The queries of a graph's views; the rest are in sql/shared/views.sql. They name no catalog, so the file may
-- be renamed or attached.

-- name: step_count
(SELECT g.steps FROM tg_store.graphs AS g WHERE g.store = <<storage>>);

-- name: each_step
-- A row for each step of each of the `runs`. Splitting by 1024 at a time keeps every list short,
-- so the rows stream, however long a run is.
SELECT *, unnest(generate_series(at10, least(at10 + 1023, until))) AS step
FROM (
    SELECT *, unnest(generate_series(at20, least(at20 + 1048575, until), 1024)) AS at10
    FROM (
        SELECT *, unnest(generate_series(at30, least(at30 + 1073741823, until), 1048576)) AS at20
        FROM (
            SELECT *, unnest(generate_series(at40, least(at40 + 1099511627775, until), 1073741824)) AS at30
            FROM (SELECT *, unnest(generate_series(since, until, 1099511627776)) AS at40 FROM runs)
        )
    )
);

-- name: steps
-- A constant end tells the planner how many rows there are, so that a join streams them. Later steps come
-- from the registry, for when a view of the user's keeps an append from redefining this one.
WITH runs AS (SELECT <<last_step>>::BIGINT + 1 AS since, <<steps>> AS until)
SELECT step, <<time>> AS "time"
FROM (
    SELECT step FROM generate_series(1, <<last_step>>) AS known (step)
    UNION ALL
    SELECT step FROM (<<each_step>>)
);

-- name: edges
-- While no contact lasts.
WITH edges AS (
    SELECT DISTINCT
        first_step AS step,
        CASE WHEN <<directed>> THEN src ELSE least(src, dst) END AS src,
        CASE WHEN <<directed>> THEN dst ELSE greatest(src, dst) END AS dst
    FROM <<contacts>> AS c
    WHERE c.src <> c.dst AND first_step BETWEEN 1 AND <<steps>>
)
SELECT step, <<time>> AS "time", <<ends>>
FROM edges AS e
JOIN <<vertices>> AS tail ON tail.number = e.src
JOIN <<vertices>> AS head ON head.number = e.dst;

-- name: lasting_edges
WITH bounds AS (SELECT 1 AS low, <<steps>> AS high),
spans AS (<<spans>>),
presence AS (<<presence>>),
runs AS (
    SELECT <<ends>>, since, until
    FROM presence AS e
    JOIN <<vertices>> AS tail ON tail.number = e.src
    JOIN <<vertices>> AS head ON head.number = e.dst
)
SELECT step, <<time>> AS "time", src, dst FROM (<<each_step>>);

-- name: profile
WITH runs AS (SELECT parameter, first_step AS since, last_step AS until, value, slope FROM <<stored>>)
SELECT parameter, step, <<time>> AS "time", value + slope * (step - since) AS value FROM (<<each_step>>);
