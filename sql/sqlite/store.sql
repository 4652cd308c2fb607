-- What only SQLite writes this way; the rest is in sql/sqlalchemy/store.sql.

-- name: begin_read
BEGIN;

-- name: begin_write
BEGIN IMMEDIATE;

-- name: is_query_only
PRAGMA query_only;

-- name: set_query_only
PRAGMA query_only = <<value>>;

-- name: registry_columns
SELECT name FROM pragma_table_info('_tg_graphs');

-- name: tables_like
SELECT substr(name, length('_tg_') + 1) FROM sqlite_master
WHERE type = 'table' AND name GLOB '_tg_*' AND name LIKE ?;

-- name: relations
SELECT 'VIEW', substr(name, length('tg_') + 1), CASE type WHEN 'view' THEN sql ELSE '' END FROM sqlite_master
WHERE type <> 'trigger' AND name LIKE 'tg!_%' ESCAPE '!';

-- name: create_view
CREATE VIEW <<view>> AS
<<query>>;

-- name: drop_index
DROP INDEX IF EXISTS <<index>>;

-- name: insert
INSERT INTO <<table>> VALUES <<rows>>;

-- name: has_table
SELECT 1 FROM pragma_table_info(?);
