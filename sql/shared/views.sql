-- The queries of a graph's views, where the engines write them alike. A statement of the same name in
-- sql/ENGINE/views.sql takes the place of one here.

-- name: step_count
(SELECT g.steps FROM <<registry>> AS g WHERE g.storage = <<storage>>);

-- name: stored
SELECT <<columns>> FROM <<stored>>;

-- name: ends
-- Appended vertices are numbered out of order, so an undirected edge is turned by its ids.
CASE WHEN <<directed>> OR <<src_key>> < <<dst_key>> THEN tail.vertex ELSE head.vertex END AS src,
CASE WHEN <<directed>> OR <<src_key>> < <<dst_key>> THEN head.vertex ELSE tail.vertex END AS dst;

-- name: edges
SELECT DISTINCT step, <<time>> AS "time", <<ends>>
FROM (<<presences>>) AS presences
JOIN <<vertices>> AS tail ON tail.number = presences.src
JOIN <<vertices>> AS head ON head.number = presences.dst
WHERE presences.src <> presences.dst AND step <= <<steps>>;

-- name: contacts
SELECT tail.vertex AS src, head.vertex AS dst, step, <<time>> AS "time",
       CASE WHEN c.last_step < <<steps>> THEN c.last_step ELSE <<steps>> END AS last_step,
       c.<<arrival_step>> AS arrival_step<<kept>>
FROM (SELECT *, first_step AS step FROM <<contacts>>) AS c
JOIN <<vertices>> AS tail ON tail.number = c.src
JOIN <<vertices>> AS head ON head.number = c.dst;

-- name: comment
COMMENT ON <<kind>> <<name>> IS <<comment>>;
