-- The queries that the report shows. They are standard SQL, and serve PostgreSQL and SQLite too.

-- name: parameters
SELECT parameter, value, witness_src, witness_dst, witness_first_step, witness_last_step
FROM <<parameters>>
ORDER BY parameter;

-- name: activity
SELECT step, count(*) AS edges
FROM <<edges>>
GROUP BY step
ORDER BY step;

-- name: profiles
SELECT parameter, step, value
FROM <<profile>>
WHERE value > 0
ORDER BY parameter, step;

-- name: front
SELECT pcc, size, length, first_step, last_step
FROM <<pcc>>
WHERE dominant
ORDER BY size DESC;

-- name: bands
SELECT pcc, first_step, last_step, vertex
FROM <<pcc>> JOIN <<pcc_members>> USING (pcc)
WHERE dominant
ORDER BY pcc, vertex;

-- name: reach
SELECT vertex, reaches, reached_by
FROM <<reach>>
ORDER BY reaches DESC, vertex;

-- name: spread
SELECT coverage, connected_at, temporal_diameter
FROM <<coverage>>
ORDER BY coverage;

-- name: periods
SELECT first_step, last_step, sum(reaches) AS pairs
FROM <<periods>>
GROUP BY first_step, last_step
ORDER BY first_step;

-- name: centrality
SELECT vertex, closeness_foremost, closeness_fastest, closeness_shortest, betweenness
FROM <<centrality>>
ORDER BY betweenness DESC, vertex;
