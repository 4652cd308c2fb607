-- Who owns what we make, and who may use it.

-- name: owner
-- The role to own new objects, and the one to return to. It is the owner of the graph; for a new graph, the
-- group that owns the registry or, before there is one, its schema. The user must be a member of it.
WITH stored AS (SELECT relowner AS id FROM pg_class WHERE oid = to_regclass(?)),
team AS (
    SELECT coalesce(relowner, nspowner) AS id
    FROM pg_namespace LEFT JOIN pg_class ON relnamespace = pg_namespace.oid AND relname = 'graphs'
    WHERE nspname = 'tg_store'
)
SELECT quote_ident(rolname), current_setting('role')
FROM pg_roles
WHERE oid = coalesce((SELECT id FROM stored), (SELECT id FROM team WHERE NOT rolcanlogin))
    AND rolname <> current_user
    AND pg_has_role(oid, 'USAGE')
    AND pg_has_role(
        session_user, oid, CASE WHEN current_setting('server_version_num')::int < 160000 THEN 'MEMBER' ELSE 'SET' END
    )
    AND 2 = (
        SELECT count(*) FROM pg_namespace AS n
        WHERE nspname IN ('tg', 'tg_store') AND has_schema_privilege(pg_roles.oid, n.oid, 'CREATE')
    );

-- name: as_owner
SET LOCAL ROLE <<owner>>;
<<statement>>;
SET LOCAL ROLE <<role>>;

-- name: owns
SELECT 1 FROM pg_class WHERE oid = to_regclass(?) AND pg_has_role(relowner, 'USAGE');

-- name: table_grants
SELECT relowner::regrole::text, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
       privilege_type, is_grantable, attname
FROM pg_class
CROSS JOIN LATERAL (
    SELECT NULL, relacl UNION ALL SELECT attname, attacl FROM pg_attribute WHERE attrelid = pg_class.oid
) AS lists (attname, acl)
LEFT JOIN LATERAL aclexplode(acl) ON true
WHERE pg_class.oid = to_regclass(?);

-- name: function_grants
SELECT proowner::regrole::text, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
       privilege_type, is_grantable, NULL
FROM pg_proc
LEFT JOIN LATERAL aclexplode(coalesce(proacl, acldefault('f', proowner))) ON true
WHERE pg_proc.oid = to_regprocedure(?);

-- name: columns
SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(?);

-- name: grant
GRANT <<privilege>> ON <<kind>> <<name>> TO <<role>>;

-- name: grant_with_option
GRANT <<privilege>> ON <<kind>> <<name>> TO <<role>> WITH GRANT OPTION;

-- name: revoke
REVOKE ALL ON <<kind>> <<name>> FROM <<role>> CASCADE;

-- name: hand_over
ALTER <<kind>> <<name>> OWNER TO <<owner>>;
