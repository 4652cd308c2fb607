-- A graph's table macros, in SQL that DuckDB 1.4 and 2 both run. Arguments are pasted in as expressions,
-- so they are read once, where no column or alias of ours can capture them. There is no if(), which
-- DuckDB 2 stores as a function that 1.4 lacks.

-- name: window
CREATE OR REPLACE MACRO <<name>>(first_step, last_step) AS TABLE
WITH bounds (low, high) AS (SELECT first_step::BIGINT, last_step::BIGINT),
spans AS (<<spans>>),
presence AS (<<presence>>),
edges AS (SELECT src, dst, sum(until - since + 1)::BIGINT AS steps_present FROM presence GROUP BY src, dst)
SELECT <<ends>>, steps_present
FROM edges AS e
JOIN <<vertices>> AS tail ON tail.number = e.src
JOIN <<vertices>> AS head ON head.number = e.dst;

-- name: reachable
CREATE OR REPLACE MACRO <<name>>(source, first_step, last_step) AS TABLE
WITH RECURSIVE bounds (root, low, high) AS (
    SELECT TRY_CAST(source AS <<vertex_type>>), first_step::BIGINT, last_step::BIGINT
),
<<search>>
SELECT v.vertex, f.step AS arrival_step FROM found AS f JOIN <<vertices>> AS v ON v.number = f.number;

-- name: between
CREATE OR REPLACE MACRO <<name>>(<<root>>, from_time, to_time) AS TABLE
WITH RECURSIVE given (root, since, until) AS (SELECT TRY_CAST(<<root>> AS <<vertex_type>>), <<from>>, <<to>>),
bounds AS (SELECT root, coalesce(<<low>>, 1) AS low, coalesce(<<high>>, <<open_end>>) AS high FROM given),
<<search>>
SELECT v.vertex, f.step AS <<event>>_step, <<found_time>> AS <<event>>_time
FROM found AS f JOIN <<vertices>> AS v ON v.number = f.number;

-- name: zoned_moment
-- A time without an offset is local to the graph's zone, whatever the session's is.
CASE
    WHEN regexp_matches(<<text>>, <<offset>>) THEN <<text>>::TIMESTAMPTZ
    ELSE <<local>>
END;

-- name: as_text
<<time>>::VARCHAR;

-- name: search
-- Gives `found`: each other vertex's earliest arrival. A search backwards turns the arcs and negates the steps.
cut AS (
    SELECT
        c.src, c.dst, greatest(c.first_step, b.low, 1) AS since, least(c.last_step, b.high, <<steps>>) AS until,
        c.<<arrival_step>> - c.first_step AS travel
    FROM <<contacts>> AS c, bounds AS b
    WHERE c.src <> c.dst AND c.last_step >= b.low AND c.<<arrival_step>> <= b.high
        AND c.<<arrival_step>> <= <<steps>> AND since <= until
),
timed AS (
    SELECT
        src, dst, travel,
        CASE WHEN <<backward>> THEN -cut.until - travel ELSE cut.since END AS since,
        CASE WHEN <<backward>> THEN -cut.since - travel ELSE cut.until END AS until
    FROM cut
),
arcs AS MATERIALIZED (
    SELECT src, dst, since, until, travel FROM timed WHERE NOT (<<directed>> AND <<backward>>)
    UNION ALL
    SELECT dst, src, since, until, travel FROM timed WHERE NOT <<directed>> OR <<backward>>
),
<<labels>>,
found AS (
    SELECT number, (min(since) - <<strict>>) * CASE WHEN <<backward>> THEN -1 ELSE 1 END AS step
    FROM labels
    WHERE fresh IS NOT NULL
    GROUP BY number
    HAVING min(since) > -<<open_end>>
);

-- name: labels
-- Bellman-Ford on `since`, the first step at which a vertex can be left. Each round carries every label
-- forward, so that only a `fresh` one is relaxed again; the rounds follow the hops, never the steps.
labels (number, since, fresh) AS (
    SELECT v.number, -<<open_end>>, true FROM <<vertices>> AS v JOIN bounds AS b ON v.vertex = b.root
    UNION ALL
    SELECT number, best, better
    FROM (
        SELECT number, min(since) AS best, nullif(min(since) IS DISTINCT FROM min(held), false) AS better
        FROM (
            SELECT number, since, since AS held FROM labels
            UNION ALL
            SELECT a.dst, greatest(l.since, a.since) + a.travel + <<strict>>, NULL
            FROM arcs AS a JOIN labels AS l ON a.src = l.number AND a.until >= l.since
            WHERE l.fresh
        )
        GROUP BY number
    )
    QUALIFY bool_or(better) OVER ()
);

-- name: limited_labels
-- Under a waiting limit a label is a span of steps in which a vertex can be left, and `fresh` is its first
-- step that has not been relaxed. Each round merges the new spans with those that they may still meet.
-- A strict journey that may not wait cannot go on at all, and its span has no end.
--
-- Going round a cycle of lasting contacts prolongs a span a little with each lap, up to the first end among
-- those contacts, so the search jumps there. An undirected contact is such a cycle. The others are found as in
-- Brent's method: `lap` holds a vertex that the journey has passed, chosen anew whenever its hops have doubled,
-- and the first end since then. A strict lap takes steps, which the span must be long enough to bridge.
labels (number, since, until, fresh, lap) AS (
    SELECT
        v.number, -<<open_end>>, <<open_end>>, -<<open_end>>,
        {'hops': 1::BIGINT, 'anchor': v.number, 'ends': <<open_end>>}
    FROM <<vertices>> AS v JOIN bounds AS b ON v.vertex = b.root
    UNION ALL
    SELECT number, opens, closes, CASE WHEN first_new > closes THEN NULL ELSE first_new END, best_lap
    FROM (
        SELECT
            number, min(since) AS opens, max(until) AS closes, arg_max(lap, until) AS best_lap,
            CASE
                WHEN count_if(held) = 1 AND bool_or(held AND since = island) THEN max(until) FILTER (held) + 1
                ELSE min(since) FILTER (NOT held)
            END AS first_new
        FROM (
            SELECT *, max(opening) OVER (PARTITION BY number ORDER BY since) AS island
            FROM (
                SELECT *, CASE WHEN since <= 1 + max(until) OVER (
                    PARTITION BY number ORDER BY since ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
                ) THEN NULL ELSE since END AS opening
                FROM (
                    SELECT number, since, until, true AS held, lap FROM labels
                    QUALIFY until >= min(fresh) OVER () - 1
                    UNION ALL
                    SELECT
                        dst, earliest + travel + <<strict>>,
                        CASE WHEN <<max_wait>> >= <<strict>> THEN latest + travel + <<max_wait>> END, false,
                        CASE
                            WHEN hops & (hops - 1) = 0 THEN {'hops': hops, 'anchor': dst, 'ends': <<open_end>>}
                            ELSE {'hops': hops, 'anchor': anchor, 'ends': ends}
                        END
                    FROM (
                        SELECT
                            a.dst, a.travel, l.lap.anchor AS anchor, least(l.lap.ends, a.until) AS ends,
                            greatest(l.fresh, a.since) AS earliest,
                            least(l.until, a.until) AS reached,
                            CASE
                                WHEN <<bounces>> AND a.until >= earliest + 2 * <<strict>> THEN a.until
                                WHEN <<max_wait>> > 0 AND a.dst = anchor
                                    AND reached - greatest(l.since, a.since) + 1 >= l.lap.hops * <<strict>>
                                    THEN greatest(reached, ends)
                                ELSE reached
                            END AS latest,
                            CASE WHEN ends > latest THEN l.lap.hops + 1 ELSE 1 END AS hops
                        FROM arcs AS a
                        JOIN labels AS l ON a.src = l.number AND a.until >= l.fresh AND a.since <= l.until
                    )
                )
            )
        )
        GROUP BY number, island
    )
);
