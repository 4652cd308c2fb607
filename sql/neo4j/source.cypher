// Reading the user's own nodes and relationships. The last three are pieces of the expression for a node's id.

// name: survey
MATCH (a)-[r:<<rel>>]->(b)
RETURN a:<<labels>> AND b:<<labels>> AS inside, keys(r) AS names, count(*) AS count

// name: other_labels
MATCH (n:!(<<labels>>))-[:<<rel>>]-()
RETURN labels(n) AS labels
LIMIT 1

// name: kinds
// A time is far if its nanoseconds since 1970 may not fit 64 bits.
MATCH (:<<labels>>)-[r:<<rel>>]->(:<<labels>>)
RETURN DISTINCT [v IN [name IN $properties | r[name]] | CASE
  WHEN v IS NULL THEN null
  WHEN NOT v IS :: DATE | LOCAL DATETIME | ZONED DATETIME THEN 'other'
  WHEN NOT 1 <= v.year <= 9999 THEN 'other'
  WHEN v IS :: DATE THEN 'date'
  ELSE CASE WHEN v IS :: ZONED DATETIME THEN 'zoned' ELSE 'local' END
    + CASE WHEN v.nanosecond % 1000 > 0 THEN ' nanoseconds' ELSE '' END
    + CASE WHEN 1678 <= v.year <= 2261 THEN '' ELSE ' far' END
END] AS kinds

// name: relationships
// Before 1970, epochSeconds would be rounded up.
MATCH (a:<<start>>)
WITH a, [(a)-[r:<<rel>>]->(:<<end>>) | r] AS found
WHERE size(found) > 0
RETURN a.<<start_key>> AS key, size(found) AS count, [r IN found | endNode(r).<<end_key>>] AS targets,
  [p IN $properties | [v IN [r IN found | r[p.name]] | CASE
    WHEN p.form IS NULL OR v IS NULL THEN v
    WHEN p.form = 'date' THEN duration.inDays(date('1970-01-01'), v).days
    ELSE (CASE WHEN v IS :: ZONED DATETIME THEN v ELSE datetime({datetime: v, timezone: 'Z'}) END.epochMillis
      - v.millisecond) / 1000 * p.per_second + v.nanosecond / (1000000000 / p.per_second)
  END]] AS properties

// name: keyless
MATCH (n:<<label>>)-[:<<rel>>]-(:<<labels>>)
WHERE n.<<key>> IS NULL
RETURN elementId(n) AS node
LIMIT 1

// name: keyed
MATCH (n:<<label>>)
WHERE n.<<key>> IN $keys
RETURN collect(n.<<key>>) AS keys, collect(elementId(n)) AS nodes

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
