-- What the lookups of DuckDB and PostgreSQL have in common.

-- name: moment
CAST(<<time>> AS <<time_type>>);

-- name: offset
':[0-9.]+ *[-+A-Za-z]';

-- name: local
-- Of a time that comes twice, both engines take the second. `load` takes the first, which has the offset
-- of the day before.
CASE
    WHEN timezone(<<zone>>, timezone(<<zone>>, <<wall>> - INTERVAL '24 hours') + INTERVAL '24 hours') = <<wall>>
        THEN timezone(<<zone>>, <<wall>> - INTERVAL '24 hours') + INTERVAL '24 hours'
    ELSE timezone(<<zone>>, <<wall>>)
END;

-- name: from_one
SELECT * FROM <<name>>(<<ids>>, <<from>>, <<to>>) ORDER BY <<order>>;

-- name: from_several
SELECT vertex, <<best>>(<<event>>_step) AS <<event>>_step, <<best>>(<<event>>_time) AS <<event>>_time
FROM unnest(ARRAY[<<ids>>]) AS given (id), <<name>>(given.id, <<from>>, <<to>>)
WHERE vertex NOT IN (<<ids>>)
GROUP BY vertex
ORDER BY <<order>>;
