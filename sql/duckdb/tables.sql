-- A graph's tables in tg_store, and the user's own.

-- name: create
CREATE OR REPLACE TABLE <<table>> (<<columns>>);

-- name: keep_others
CREATE OR REPLACE TABLE <<table>> AS SELECT * FROM <<table>> WHERE <<key>> NOT IN (<<keys>>);

-- name: delete
DELETE FROM <<table>>;

-- name: delete_keys
DELETE FROM <<table>> WHERE <<key>> IN (<<keys>>);

-- name: existing
SELECT table_name
FROM duckdb_tables()
WHERE database_name = <<catalog_name>> AND schema_name = 'tg_store' AND ends_with(table_name, <<suffix>>);

-- name: copy
INSERT INTO <<table>> SELECT * FROM <<rows>>;

-- name: drop
DROP TABLE IF EXISTS <<table>>;

-- name: read
SELECT <<columns>> FROM <<table>>;

-- name: read_key
SELECT <<columns>> FROM <<table>> WHERE <<key>> = <<value>>;

-- name: users_table
-- Every way to write each table's name, the shortest first. The search path then picks among namesakes.
SELECT parts
FROM (
    SELECT unnest([
        [table_name], [table_schema, table_name], [table_catalog, table_name],
        [table_catalog, table_schema, table_name]
    ]) AS parts
    FROM information_schema.tables
)
WHERE lower(array_to_string(parts, '.')) IN (lower(<<name>>), lower(replace(<<name>>, '"', '')))
ORDER BY lower(array_to_string(parts, '.')) <> lower(<<name>>), len(parts)
LIMIT 1;

-- name: users_rows
SELECT * FROM <<table>>;

-- name: as_text
* REPLACE (<<column>>::VARCHAR AS <<column>>);
