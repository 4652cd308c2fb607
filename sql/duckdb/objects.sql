-- Making and removing what a graph has in the schema tg.

-- name: relations
SELECT 'TABLE', table_name, ''
FROM duckdb_tables()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg'
UNION ALL
SELECT 'VIEW', view_name, sql
FROM duckdb_views()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg';

-- name: macros
SELECT 'MACRO TABLE', function_name, coalesce(macro_definition, '')
FROM duckdb_functions()
WHERE database_name = <<catalog_name>> AND lower(schema_name) = 'tg';

-- name: view
CREATE VIEW <<name>> AS
<<query>>;

-- name: comment
COMMENT ON <<kind>> <<name>> IS <<comment>>;

-- name: drop
DROP <<kind>> <<name>>;
