-- Opening a connection, and its transactions.

-- name: configure
SET autoinstall_known_extensions = false;
SET python_enable_replacements = false;
SET enable_progress_bar = false;

-- name: limit_memory
SET memory_limit = '<<bytes>>B';

-- name: attach_renamed
ATTACH IF NOT EXISTS <<path>> AS db (READ_ONLY <<read_only>>);
USE db;

-- name: catalog
SELECT current_database();

-- name: use
USE <<catalog>>;

-- name: transaction_id
SELECT txid_current();

-- name: begin
BEGIN;

-- name: commit
COMMIT;

-- name: rollback
ROLLBACK;

-- name: insert
INSERT INTO <<table>> SELECT * FROM <<rows>>;
