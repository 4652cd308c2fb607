-- A graph's table macros, in SQL that DuckDB 1.4 and 2 both run. Arguments are pasted in as expressions,
-- so they are read once, where no column of ours can capture them.

-- name: window
CREATE OR REPLACE MACRO <<name>>(first_step, last_step) AS TABLE
WITH bounds AS (SELECT first_step::BIGINT AS low, last_step::BIGINT AS high),
spans AS (<<spans>>),
presence AS (<<presence>>),
edges AS (SELECT src, dst, sum(until - since + 1)::BIGINT AS steps_present FROM presence GROUP BY src, dst)
SELECT <<ends>>, steps_present
FROM edges AS e
JOIN <<vertices>> AS tail ON tail.number = e.src
JOIN <<vertices>> AS head ON head.number = e.dst;

-- name: reachable
-- Bellman-Ford on `ready`, the first step at which a vertex can be left. Each round carries every label
-- forward, so that only an improved one is relaxed again; the rounds follow the hops, never the steps.
CREATE OR REPLACE MACRO <<name>>(source, first_step, last_step) AS TABLE
WITH RECURSIVE bounds AS (
    SELECT TRY_CAST(source AS <<vertex_type>>) AS root, first_step::BIGINT AS low, last_step::BIGINT AS high
),
spans AS (<<spans>>),
arcs AS MATERIALIZED (
    SELECT src, dst, since, until FROM spans
    UNION ALL
    SELECT dst, src, since, until FROM spans WHERE NOT <<directed>>
),
labels (number, ready, improved) AS (
    SELECT v.number, 0::BIGINT, true FROM <<vertices>> AS v JOIN bounds AS b ON v.vertex = b.root
    UNION ALL
    SELECT number, best, better
    FROM (
        SELECT number, min(ready) AS best, coalesce(min(ready) < min(held), true) AS better
        FROM (
            SELECT number, ready, ready AS held FROM labels
            UNION ALL
            SELECT a.dst, greatest(l.ready, a.since) + <<strict>>, NULL
            FROM arcs AS a JOIN labels AS l ON a.src = l.number AND a.until >= l.ready
            WHERE l.improved
        )
        GROUP BY number
    )
    QUALIFY bool_or(better) OVER ()
)
SELECT v.vertex, min(l.ready) - <<strict>> AS arrival_step
FROM labels AS l JOIN <<vertices>> AS v ON v.number = l.number
WHERE l.improved AND l.ready > 0
GROUP BY v.vertex;
