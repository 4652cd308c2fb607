// Reading the user's own nodes and relationships.

// name: relationships
// A record for each node, not for each relationship, which halves the driver's work.
MATCH (a:<<label>>)
WITH a, [(a)-[r:<<rel>>]->(b:<<label>>) | [b.<<key>>, r[$time], r[$end]]] AS contacts
WHERE size(contacts) > 0
RETURN a.<<key>> AS src, contacts

// name: left_out
MATCH (a)-[:<<rel>>]->(b)
WHERE NOT (a:<<label>> AND b:<<label>>)
RETURN count(*) AS count

// name: keyless
MATCH (n:<<label>>)-[:<<rel>>]-(:<<label>>)
WHERE n.<<key>> IS NULL
RETURN elementId(n) AS node
LIMIT 1

// name: keyed
MATCH (n:<<label>>)
WHERE n.<<key>> IN $keys
RETURN collect(n.<<key>>) AS keys, collect(elementId(n)) AS nodes
