-- Making and removing what a graph has in the schema tg.

-- name: relations
SELECT 'TABLE', table_name, '', false
FROM duckdb_tables()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg'
UNION ALL
SELECT 'VIEW', view_name, sql, comment IS NULL
FROM duckdb_views()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg';

-- name: has_schema
SELECT 1 FROM duckdb_schemas() WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg';

-- name: macros
SELECT 'MACRO TABLE', function_name, coalesce(macro_definition, ''), comment IS NULL
FROM duckdb_functions()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg';

-- name: view
CREATE OR REPLACE VIEW <<name>> AS
<<query>>;

-- name: drop
DROP <<kind>> <<name>>;

-- name: tracks_dependencies
SELECT current_setting('enable_view_dependencies');

-- name: dependents
SELECT 1
FROM duckdb_dependencies()
JOIN (
    SELECT table_oid AS objid, database_name, schema_name, table_name AS name FROM duckdb_tables()
    UNION ALL
    SELECT view_oid, database_name, schema_name, view_name FROM duckdb_views()
) USING (objid)
WHERE database_name = <<catalog_name>> AND schema_name = <<schema>> AND name = <<name>>
LIMIT 1;
