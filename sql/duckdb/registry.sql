-- The list of graphs. `record` is the truth; the columns before it are what tg.graphs shows of it.

-- name: exists
SELECT 1
FROM duckdb_tables()
WHERE database_name = <<catalog_name>> AND schema_name = 'tg_store' AND table_name = 'graphs'
    AND comment = <<mark>>;

-- name: taken
SELECT table_schema || '.' || table_name
FROM information_schema.tables
WHERE table_catalog = <<catalog_name>> AND lower(table_schema) IN ('tg', 'tg_store')
    AND lower(table_name) = 'graphs';

-- name: install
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
COMMENT ON TABLE <<catalog>>.tg_store.graphs IS <<mark>>;
CREATE VIEW <<catalog>>.tg.graphs AS SELECT <<columns>> FROM tg_store.graphs ORDER BY graph;

-- name: all
SELECT record, store, lasting FROM <<catalog>>.tg_store.graphs;

-- name: one
SELECT record, store, lasting FROM <<catalog>>.tg_store.graphs WHERE graph = <<graph>>;

-- name: newest_format
SELECT coalesce(max(format_version), 0) FROM <<catalog>>.tg_store.graphs;

-- name: remove
DELETE FROM <<catalog>>.tg_store.graphs WHERE store = <<store>>;

-- name: add
INSERT INTO <<catalog>>.tg_store.graphs VALUES (
    <<graph>>, <<directed>>, <<strict>>, <<vertices>>, <<steps>>, <<contacts>>, <<stale>>, <<origin>>,
    <<width>>, <<duration>>, <<bad_rows>>, <<format_version>>, <<record>>, <<store>>, <<lasting>>
);
