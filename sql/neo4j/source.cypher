// Reading the user's own nodes and relationships. The last three are pieces of the expression for a node's id.

// name: count
MATCH ()-[r:<<rel>>]->()
RETURN count(r) AS count

// name: left_out
MATCH (a)-[:<<rel>>]->(b)
WHERE NOT (a:<<labels>> AND b:<<labels>>)
RETURN count(*) AS count, min(labels(CASE WHEN a:<<labels>> THEN b ELSE a END)[0]) AS label

// name: types
MATCH (:<<labels>>)-[r:<<rel>>]->(:<<labels>>)
WITH r LIMIT $limit
UNWIND keys(r) AS name
RETURN name, max(valueType(r[name])) AS type
ORDER BY name

// name: relationships
// A record of columns for each page of nodes. As collect() would drop a NULL, {} stands for one.
MATCH (a:<<start>>)
WHERE EXISTS { (a)-[:<<rel>>]->() }
WITH collect(a) AS starts
UNWIND range(0, size(starts) - 1, $page) AS first
WITH starts[first..first + $page] AS page
CALL {
  WITH page
  UNWIND page AS a
  WITH a, coalesce(a.<<start_key>>, {}) AS src
  MATCH (a)-[r:<<rel>>]->(b:<<end>>)
  WITH src, r, b, <<properties>>
  RETURN collect(DISTINCT keys(r)) AS names, count(*) AS count,
    [collect(src), collect(coalesce(b.<<end_key>>, {})), <<columns>>] AS columns
}
RETURN names, count, columns

// name: property
r.<<name>> AS <<v>>

// name: as_it_is
collect(coalesce(<<v>>, {}))

// name: keyless
MATCH (n:<<label>>)-[:<<rel>>]-(:<<labels>>)
WHERE n.<<key>> IS NULL
RETURN elementId(n) AS node
LIMIT 1

// name: lacking_label
MATCH (n:<<label>>&!<<other>>)
RETURN true AS found
LIMIT 1

// name: keyed
MATCH (n:<<label>>)
WHERE n.<<key>> IN $keys
RETURN collect(n.<<key>>) AS keys, collect(elementId(n)) AS nodes

// name: count_nodes
MATCH (n:<<label>>)
RETURN count(n) AS count

// name: shared_keys
MATCH (n:<<label>>)
WITH n.<<key>> AS key
WHERE key IS :: INTEGER NOT NULL | FLOAT NOT NULL | STRING NOT NULL
WITH toString(CASE WHEN key IS :: FLOAT AND key = round(key) THEN toIntegerOrNull(key) ELSE key END) AS key,
  count(*) AS nodes
WHERE nodes > 1
RETURN collect(key) AS keys

// name: key
<<node>>.<<key>>

// name: labelled_key
WHEN <<node>>:<<label>> THEN <<prefix>> + toString(CASE WHEN <<node>>.<<key>> IS :: FLOAT THEN toInteger(<<node>>.<<key>>) ELSE <<node>>.<<key>> END)

// name: first_case
CASE <<cases>> END
