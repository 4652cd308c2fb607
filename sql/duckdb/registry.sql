-- The list of graphs. `record` is the truth, and tg.graphs shows the columns that are copied from it.

-- name: state
-- It is known by its columns, since EXPORT DATABASE keeps no comments.
SELECT contains(sql, 'max_wait'), comment IS NOT NULL
FROM duckdb_tables()
WHERE database_name = <<catalog_name>> AND schema_name = 'tg_store' AND table_name = 'graphs'
    AND regexp_matches(sql, 'format_version.*record.*store.*lasting');

-- name: taken
SELECT table_schema || '.' || table_name
FROM information_schema.tables
WHERE table_catalog = <<catalog_name>> AND lower(table_schema) IN ('tg', 'tg_store')
    AND lower(table_name) = 'graphs';

-- name: install
-- As in format 1. Later columns are added to it, as they are to an old one.
CREATE SCHEMA IF NOT EXISTS <<catalog>>.tg;
CREATE SCHEMA IF NOT EXISTS <<catalog>>.tg_store;
CREATE TABLE <<catalog>>.tg_store.graphs (
    graph VARCHAR,
    directed BOOLEAN,
    strict BOOLEAN,
    vertices BIGINT,
    steps BIGINT,
    contacts BIGINT,
    stale BOOLEAN,
    origin VARCHAR,
    width VARCHAR,
    duration BIGINT,
    bad_rows BIGINT,
    format_version INTEGER,
    record VARCHAR,
    store VARCHAR,
    lasting BOOLEAN
);

-- name: add_column
ALTER TABLE <<catalog>>.tg_store.graphs ADD COLUMN <<column>> <<definition>>;

-- name: mark_unfinished
COMMENT ON TABLE <<catalog>>.tg_store.graphs IS NULL;

-- name: describe
COMMENT ON TABLE <<catalog>>.tg_store.graphs IS 'The temporal graphs of dbplugin';

-- name: shown
SELECT <<columns>> FROM tg_store.graphs ORDER BY graph;

-- name: all
SELECT record, store, lasting FROM <<catalog>>.tg_store.graphs;

-- name: one
SELECT record, store, lasting FROM <<catalog>>.tg_store.graphs WHERE graph = <<graph>>;

-- name: newest_format
SELECT coalesce(max(format_version), 0) FROM <<catalog>>.tg_store.graphs;

-- name: remove
DELETE FROM <<catalog>>.tg_store.graphs WHERE store = <<store>>;

-- name: add
INSERT INTO <<catalog>>.tg_store.graphs (<<columns>>) VALUES (<<values>>);
