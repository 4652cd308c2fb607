// The nodes and relationships that people query. Relationships arrive as columns, which cost far less
// to send than a map a row; $src and $dst are positions in $nodes, so each node is looked up once.

// name: describe
MERGE (g:TgGraph {graph: $graph})
SET g += $properties

// name: add_nodes
UNWIND $rows AS row
CREATE (n:<<label>> {graph: $graph})
SET n += row

// name: remove_nodes
// A node that still has a relationship has one of the user's, and is kept under another label.
MATCH (n:<<label>> {graph: $graph})
WHERE $parameter IS NULL OR n.parameter = $parameter
WITH n LIMIT $limit
WITH n, EXISTS { (n)--() } AS linked
FOREACH (_ IN CASE WHEN linked THEN [1] END | SET n:TgRetired REMOVE n:<<label>>)
FOREACH (_ IN CASE WHEN NOT linked THEN [1] END | DELETE n)
RETURN count(*) AS count

// name: vertex_nodes
UNWIND $ids AS id
MATCH (v:TgVertex {graph: $graph, id: id})
USING INDEX v:TgVertex(graph, id)
RETURN collect(id) AS keys, collect(elementId(v)) AS nodes

// name: pcc_nodes
MATCH (c:TgPcc {graph: $graph})
RETURN collect(c.pcc) AS keys, collect(elementId(c)) AS nodes

// name: add_edges
WITH COLLECT { UNWIND $nodes AS id OPTIONAL MATCH (n) WHERE elementId(n) = id RETURN n } AS nodes
UNWIND range(0, size($src) - 1) AS i
WITH i, nodes[$src[i]] AS a, nodes[$dst[i]] AS b
CREATE (a)-[:TG_EDGE {graph: $graph, step: $step[i], last_step: $last_step[i]}]->(b)

// name: change_edges
// An edge's relationships never overlap, so `last_step` tells them apart. No new one means removal.
WITH COLLECT { UNWIND $nodes AS id OPTIONAL MATCH (n) WHERE elementId(n) = id RETURN n } AS nodes
UNWIND range(0, size($src) - 1) AS i
WITH i, nodes[$src[i]] AS a, nodes[$dst[i]] AS b
MATCH (a)-[e:TG_EDGE]->(b)
WHERE [e.graph, e.last_step] = [$graph, $last_step[i]]
WITH collect([e, $new_last_step[i]]) AS changes
UNWIND changes AS change
WITH change[0] AS e, change[1] AS last_step
FOREACH (_ IN CASE WHEN last_step IS NOT NULL THEN [1] END | SET e.last_step = last_step)
FOREACH (_ IN CASE WHEN last_step IS NULL THEN [1] END | DELETE e)

// name: window
// An edge's relationships never overlap, so their steps add up. The catalog is read last, and gives
// its record only if no write is under way or was left unfinished.
MATCH (a)-[e:TG_EDGE {graph: $graph}]->(b)
USING INDEX e:TG_EDGE(graph, last_step, step)
WHERE e.last_step >= $first_step AND e.step <= $last_step
WITH a, b,
  CASE WHEN e.step > $first_step THEN e.step ELSE $first_step END AS since,
  CASE WHEN e.last_step < $last_step THEN e.last_step ELSE $last_step END AS until
WITH a, b, sum(until - since + 1) AS steps_present
WHERE steps_present >= $steps_needed AND a.id IS NOT NULL AND b.id IS NOT NULL
WITH collect(a.id) AS src, collect(b.id) AS dst
OPTIONAL MATCH (c:TgCatalog {graph: $graph})
USING INDEX c:TgCatalog(graph)
WHERE c.writer IS NULL AND c.unfinished IS NULL
RETURN src, dst, c.record AS record

// name: remove_edges
MATCH ()-[e:TG_EDGE {graph: $graph}]->()
USING INDEX e:TG_EDGE(graph, last_step, step)
WHERE e.last_step IS NOT NULL AND e.step IS NOT NULL
WITH e LIMIT $limit
DELETE e
RETURN count(*) AS count

// name: add_closure
// $arrival and $departure are positions in $steps and $times.
WITH COLLECT { UNWIND $nodes AS id OPTIONAL MATCH (n) WHERE elementId(n) = id RETURN n } AS nodes
UNWIND range(0, size($src) - 1) AS i
WITH nodes[$src[i]] AS a, nodes[$dst[i]] AS b, $arrival[i] AS arrival, $departure[i] AS departure
CREATE (a)-[:TG_REACHES {
  graph: $graph,
  arrival_step: $steps[arrival],
  departure_step: $steps[departure],
  arrival_time: $times[arrival],
  departure_time: $times[departure]
}]->(b)

// name: closure_on_vertices
MATCH (a:TgVertex {graph: $graph})-[:TG_REACHES {graph: $graph}]->()
USING INDEX a:TgVertex(graph)
WITH a, count(*) AS degree
RETURN collect(elementId(a)) AS nodes, collect(degree) AS degrees

// name: closure_anywhere
// By type, not by label and key: the user may have changed those since.
MATCH (a)-[:TG_REACHES {graph: $graph}]->()
WITH a, count(*) AS degree
RETURN collect(elementId(a)) AS nodes, collect(degree) AS degrees

// name: remove_closure
UNWIND $nodes AS id
MATCH (a)-[r:TG_REACHES {graph: $graph}]->()
WHERE elementId(a) = id
DELETE r

// name: add_members
WITH COLLECT { UNWIND $nodes AS id OPTIONAL MATCH (n) WHERE elementId(n) = id RETURN n } AS nodes
UNWIND range(0, size($src) - 1) AS i
WITH nodes[$src[i]] AS v, nodes[$dst[i]] AS c
CREATE (v)-[:TG_IN_PCC {graph: $graph}]->(c)

// name: remove_members
MATCH (c:TgPcc {graph: $graph})<-[r:TG_IN_PCC {graph: $graph}]-()
USING INDEX c:TgPcc(graph)
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS count

// name: add_reach
UNWIND $rows AS row
MATCH (v:TgVertex {graph: $graph, id: row.vertex})
USING INDEX v:TgVertex(graph, id)
SET v.reaches = row.reaches, v.reached_by = row.reached_by

// name: remove_reach
MATCH (v:TgVertex {graph: $graph})
WHERE v.reaches IS NOT NULL
WITH v LIMIT $limit
REMOVE v.reaches, v.reached_by
RETURN count(*) AS count
