-- What only PostgreSQL writes this way; the rest is in sql/sqlalchemy/store.sql.

-- name: begin_read
BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY;
SET LOCAL lock_timeout = '<<seconds>>s';
SET LOCAL bytea_output = hex;
SET LOCAL DateStyle = ISO;
SET LOCAL IntervalStyle = postgres;
SET LOCAL extra_float_digits = 3;
SET LOCAL standard_conforming_strings = on;

-- name: begin_write
-- Read committed, so that a writer that waited for the lock sees what it waited for.
BEGIN ISOLATION LEVEL READ COMMITTED;
SET LOCAL standard_conforming_strings = on;

-- name: styles
SELECT current_setting('DateStyle'), current_setting('IntervalStyle');

-- name: set_styles
SELECT set_config('DateStyle', ?, false), set_config('IntervalStyle', ?, false);

-- name: limit_waiting
SET LOCAL lock_timeout = '<<seconds>>s';

-- name: lock
-- The first key spells "dbtg", to keep clear of other applications' advisory locks.
SELECT pg_advisory_xact_lock(1684173927, ?::integer);

-- name: registry_columns
-- From the catalog alone, which takes neither a lock nor any right.
SELECT attname
FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = 'tg_store' AND relname = 'graphs' AND attnum > 0;

-- name: may_list
SELECT 1 FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = 'tg_store' AND relname = 'graphs'
    AND has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT');

-- name: tables_like
SELECT tablename FROM pg_tables WHERE schemaname = 'tg_store' AND tablename LIKE ?;

-- name: relations
SELECT 'VIEW', relname, coalesce(pg_get_viewdef(pg_class.oid), '')
FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = 'tg' AND relname::text = ANY (?::text[]);

-- name: functions
SELECT 'FUNCTION', proname, prosrc, '(' || oidvectortypes(proargtypes) || ')'
FROM pg_proc JOIN pg_namespace ON pg_namespace.oid = pronamespace
WHERE nspname = 'tg' AND proname::text = ANY (?::text[]);

-- name: view_options
SELECT coalesce('WITH (' || array_to_string(reloptions, ', ') || ')', '') FROM pg_class WHERE oid = to_regclass(?);

-- name: create_view
CREATE OR REPLACE VIEW <<view>> <<options>> AS
<<query>>;

-- name: in_savepoint
SAVEPOINT replacing;
<<statement>>;
RELEASE SAVEPOINT replacing;

-- name: back_to_savepoint
ROLLBACK TO SAVEPOINT replacing;

-- name: identify_rows
ALTER TABLE <<table>> REPLICA IDENTITY FULL;

-- name: has_schema
SELECT 1 FROM pg_namespace WHERE nspname = ?;

-- name: create_schema
CREATE SCHEMA <<schema>>;

-- name: count_lasting
-- Without this the planner takes a third of all contacts to last, and compiles every query on the edges.
CREATE STATISTICS <<name>> ON (last_step - first_step) FROM <<table>>;

-- name: analyze
ANALYZE <<table>>;

-- name: copy_in
COPY <<table>> FROM STDIN (FORMAT csv, ENCODING 'UTF8');

-- name: copy_out
COPY (<<query>>) TO STDOUT (FORMAT csv, HEADER, ENCODING 'UTF8');

-- name: has_table
SELECT 1 WHERE to_regclass(?) IS NOT NULL;

-- name: describe
SELECT * FROM (
<<query>>
) AS selection LIMIT 0;

-- name: selection
SELECT <<columns>> FROM (
<<query>>
) AS selection (<<names>>);

-- name: in_utc
(<<column>> AT TIME ZONE 'UTC')::text || 'Z';
