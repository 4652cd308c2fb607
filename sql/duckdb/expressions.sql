-- The statements behind --where. They run in a private database that can open no file.

-- name: syntax_tree
SELECT json_serialize_sql('SELECT ' || $1, skip_null := true, skip_empty := true);

-- name: impure_functions
-- Built-in macros are told by their text, which shows any query or clock that they read.
SELECT DISTINCT lower(function_name)
FROM duckdb_functions()
WHERE stability = 'VOLATILE'
   OR regexp_matches(macro_definition, '\bSELECT\b|current_|sleep_ms|random\(');

-- name: zone
SET TimeZone = $1;

-- name: verdicts
-- The WHERE clause passes every row. It is there because DuckDB refuses aggregates and UNNEST in one.
SELECT (
<<expression>>
) AS verdict
FROM source_rows
WHERE true OR (
<<expression>>
) IS NULL;

-- name: row_hashes
-- The outer hash mixes the columns' hashes, so that changes in two rows do not cancel out in a sum.
SELECT hash(hash(*COLUMNS(*))) AS hash FROM source_rows;
