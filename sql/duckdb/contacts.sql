-- Reading contacts, as vertex numbers.

-- name: instant
SELECT src, dst, first_step
FROM <<contacts>>
WHERE first_step BETWEEN <<first_step>> AND <<last_step>> AND src <> dst;

-- name: lasting
SELECT src, dst, first_step, last_step
FROM <<contacts>>
WHERE first_step <= <<last_step>> AND last_step >= <<first_step>> AND src <> dst;

-- name: spans
-- Each contact's edge, written one way if undirected, and its steps cut to `bounds` and to the lifetime.
SELECT
    CASE WHEN <<directed>> THEN c.src ELSE least(c.src, c.dst) END AS src,
    CASE WHEN <<directed>> THEN c.dst ELSE greatest(c.src, c.dst) END AS dst,
    greatest(c.first_step, b.low, 1) AS since,
    least(c.last_step, b.high, <<steps>>) AS until
FROM <<contacts>> AS c, bounds AS b
WHERE c.src <> c.dst AND c.first_step <= b.high AND c.last_step >= b.low AND since <= until;

-- name: presence
-- `spans` less the steps that an earlier span of the same edge covers, so that none overlap.
SELECT src, dst, greatest(since, covered + 1) AS since, until
FROM (
    SELECT *, coalesce(max(until) OVER (
        PARTITION BY src, dst ORDER BY since ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    ), 0) AS covered
    FROM spans
)
WHERE until > covered;

-- name: union
WITH bounds AS (SELECT <<first_step>> AS low, <<last_step>> AS high),
spans AS (<<spans>>)
SELECT DISTINCT src, dst FROM spans;

-- name: intersection
WITH bounds AS (SELECT <<first_step>> AS low, <<last_step>> AS high),
spans AS (<<spans>>),
presence AS (<<presence>>)
SELECT src, dst
FROM presence
GROUP BY src, dst
HAVING sum(until - since + 1) = <<last_step>> - <<first_step>> + 1;
