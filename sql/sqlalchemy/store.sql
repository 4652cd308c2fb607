-- What PostgreSQL and SQLite write alike. A statement of the same name in sql/ENGINE/store.sql
-- takes the place of one here. Only a statement without a user's text in its slots has parameters.

-- name: create_registry
CREATE TABLE <<registry>> (
    graph text PRIMARY KEY,
    directed boolean NOT NULL,
    strict boolean NOT NULL,
    vertices bigint NOT NULL,
    steps bigint NOT NULL,
    contacts bigint NOT NULL,
    stale boolean NOT NULL,
    origin text NOT NULL,
    width text NOT NULL,
    duration bigint NOT NULL,
    bad_rows bigint NOT NULL,
    format_version integer NOT NULL,
    storage text NOT NULL UNIQUE,
    record text NOT NULL
);

-- name: format_version
SELECT coalesce(max(format_version), 0) FROM <<registry>>;

-- name: records
SELECT record FROM <<registry>>;

-- name: find
SELECT storage, record FROM <<registry>> WHERE graph = ?;

-- name: register
INSERT INTO <<registry>> (<<columns>>) VALUES (<<values>>);

-- name: unregister
DELETE FROM <<registry>> WHERE graph = ?;

-- name: create_table
CREATE TABLE <<table>> (<<columns>>);

-- name: drop_table
DROP TABLE IF EXISTS <<table>>;

-- name: create_view
CREATE VIEW <<view>> AS <<body>>;

-- name: drop_view
DROP VIEW <<view>>;

-- name: clear
DELETE FROM <<table>> <<rows>>;

-- name: index
CREATE INDEX IF NOT EXISTS <<index>> ON <<table>> (<<columns>>);

-- name: index_lasting
CREATE INDEX <<index>> ON <<table>> (last_step) WHERE last_step - first_step > 0;

-- name: read
SELECT <<columns>> FROM <<table>>;

-- name: read_rows
SELECT <<columns>> FROM <<table>> <<rows>>;

-- name: under_key
WHERE <<column>> = <<key>>;

-- name: contacts
-- Those that start within the steps, then those that last into them: each has its index,
-- and `+ 0` keeps the second from using the first's.
SELECT src, dst, first_step, last_step FROM <<table>>
WHERE first_step BETWEEN <<first>> AND <<last>>
UNION ALL
SELECT src, dst, first_step, last_step FROM <<table>>
WHERE last_step - first_step > 0 AND last_step >= <<first>> AND first_step + 0 < <<first>>;

-- name: spans
SELECT CASE WHEN <<directed>> OR src < dst THEN src ELSE dst END AS src,
       CASE WHEN <<directed>> OR src < dst THEN dst ELSE src END AS dst,
       CASE WHEN first_step > <<first>> THEN first_step ELSE <<first>> END AS first_step,
       CASE WHEN last_step < <<last>> THEN last_step ELSE <<last>> END AS last_step
FROM (<<contacts>>) AS contacts
WHERE src <> dst;

-- name: union
SELECT DISTINCT src, dst FROM (<<spans>>) AS spans;

-- name: intersection
-- An edge is present throughout if its spans reach the end, and none starts after a gap.
SELECT src, dst
FROM (
    SELECT src, dst, first_step, last_step,
           max(last_step) OVER (
               PARTITION BY src, dst ORDER BY first_step ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
           ) AS covered
    FROM (<<spans>>) AS spans
) AS ordered
GROUP BY src, dst
HAVING max(last_step) = <<last>> AND max(first_step - coalesce(covered, <<first>> - 1)) <= 1;

-- name: ticks
(<<origin>> + (<<step>> - 1) * <<width>>);

-- name: length_ticks
(length * <<width>>);

-- name: view_closure
SELECT src, dst, arrival_step, departure_step,
       <<arrival_time>> AS arrival_time, <<departure_time>> AS departure_time
FROM <<closure>>;

-- name: view_pcc
SELECT pcc, size, length, first_step, last_step,
       <<first_time>> AS first_time, <<last_time>> AS last_time, dominant, <<duration>> AS duration
FROM <<pcc>>;

-- name: last_step
-- Read from the registry, so that an append redefines no view.
(SELECT steps FROM <<registry>> WHERE storage = <<storage>>);

-- name: view_edges
SELECT DISTINCT step, <<time>> AS time,
       CASE WHEN <<directed>> OR <<src_key>> < <<dst_key>> THEN a.vertex ELSE b.vertex END AS src,
       CASE WHEN <<directed>> OR <<src_key>> < <<dst_key>> THEN b.vertex ELSE a.vertex END AS dst
FROM (<<presences>>) AS presences
JOIN <<vertices>> AS a ON a.number = presences.src
JOIN <<vertices>> AS b ON b.number = presences.dst
WHERE presences.src <> presences.dst AND step <= <<last_step>>;
