// Each statement that has a $limit removes at most that many things and counts them.

// name: nodes
// A node that still has a relationship has one of the user's, and is kept under another label.
MATCH (n:<<label>> {graph: $graph})
WHERE $key IS NULL OR n[$column] = $key
WITH n LIMIT $limit
WITH n, EXISTS { (n)--() } AS linked
FOREACH (_ IN CASE WHEN linked THEN [1] END | SET n:TgRetired REMOVE n:<<label>>)
FOREACH (_ IN CASE WHEN NOT linked THEN [1] END | DELETE n)
RETURN count(*) AS count

// name: vertex_properties
MATCH (v:TgVertex {graph: $graph})
WHERE any(name IN keys($nulls) WHERE v[name] IS NOT NULL)
WITH v LIMIT $limit
SET v += $nulls
RETURN count(*) AS count

// name: contacts
MATCH ()-[e:<<type>> {graph: $graph}]->()
USING INDEX SEEK e:<<type>>(graph, last_step, step)
WHERE e.last_step >= $since AND e.step IS NOT NULL
WITH e LIMIT $limit
DELETE e
RETURN count(*) AS count

// name: relationships_at
// The index gives the nodes in the same order each time.
MATCH (n:<<label>> {graph: $graph})
USING INDEX SEEK n:<<label>>(graph)
WITH n SKIP $skip LIMIT $page
MATCH (n)-[r:<<type>>]-()
WHERE r.graph = $graph
WITH DISTINCT r LIMIT $limit
DELETE r
RETURN count(*) AS count

// name: starts
// By type, not by label and key: the user may have changed those since.
MATCH (a)-[:<<type>> {graph: $graph}]->()
WITH a, count(*) AS degree
RETURN collect(elementId(a)) AS nodes, collect(degree) AS degrees

// name: relationships_from
UNWIND $nodes AS id
MATCH (a)-[r:<<type>> {graph: $graph}]->()
WHERE elementId(a) = id
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS count
