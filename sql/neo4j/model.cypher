// The nodes and relationships that people query. Rows arrive as in columns.cypher. $src and $dst are
// positions in $nodes, so each node is looked up once.

// name: describe
MERGE (g:TgGraph {graph: $graph})
SET g += $properties

// name: add_nodes
WITH <<columns>>
UNWIND range(0, $count - 1) AS i
CREATE (n:<<label>> {<<properties>>})
RETURN collect(CASE WHEN $linked THEN elementId(n) END) AS nodes

// name: add_to_vertices
WITH <<columns>>
UNWIND range(0, $count - 1) AS i
WITH $ids[i] AS id, {<<properties>>} AS properties
MATCH (v:TgVertex {graph: $graph, id: id})
USING INDEX SEEK v:TgVertex(graph, id)
SET v += properties

// name: add_relationships
WITH <<columns>>, COLLECT { UNWIND $nodes AS id OPTIONAL MATCH (n) WHERE elementId(n) = id RETURN n } AS nodes
UNWIND range(0, size($src) - 1) AS i
WITH columns, i, nodes[$src[i]] AS a, nodes[$dst[i]] AS b
CREATE (a)-[:<<type>> {<<properties>>}]->(b)

// name: count_nodes
MATCH (n:<<label>> {graph: $graph})
RETURN count(n) AS count

// name: vertex_nodes
UNWIND $ids AS id
MATCH (v:TgVertex {graph: $graph, id: id})
USING INDEX SEEK v:TgVertex(graph, id)
RETURN collect(id) AS keys, collect(elementId(v)) AS nodes

// name: nodes_by_identity
MATCH (n:<<label>> {graph: $graph})
WHERE n.<<identity>> IN $ids
RETURN collect(n.<<identity>>) AS keys, collect(elementId(n)) AS nodes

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
USING INDEX SEEK e:TG_EDGE(graph, last_step, step)
WHERE e.last_step >= $first_step AND e.step <= $last_step
WITH a, b,
  CASE WHEN e.step > $first_step THEN e.step ELSE $first_step END AS since,
  CASE WHEN e.last_step < $last_step THEN e.last_step ELSE $last_step END AS until
WITH a, b, sum(until - since + 1) AS steps_present
WHERE steps_present >= $steps_needed AND a.id IS NOT NULL AND b.id IS NOT NULL
WITH collect(a.id) AS src, collect(b.id) AS dst
OPTIONAL MATCH (c:TgCatalog {graph: $graph})
USING INDEX SEEK c:TgCatalog(graph)
WHERE c.writer IS NULL AND c.unfinished IS NULL
RETURN src, dst, c.record AS record
