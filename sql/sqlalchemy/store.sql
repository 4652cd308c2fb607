-- What PostgreSQL and SQLite write alike. A statement of the same name in sql/ENGINE/store.sql
-- takes the place of one here. Only a statement without a user's text in its slots has parameters.

-- name: create_registry
-- As in format 1. Later columns are added to it, as they are to an old one.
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

-- name: add_column
ALTER TABLE <<table>> ADD COLUMN <<column>> <<definition>>;

-- name: drop
DROP <<kind>> <<name>>;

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
