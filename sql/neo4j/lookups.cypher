// Lookups over the index, which dbplugin/journeys/index.py explains. With DISTINCT right after the pattern,
// Neo4j plans it as a breadth-first search that lists no paths. These are printed, so they hold no comment.
// Without the hint, it may scan the entries of all vertices.
// Plain Cypher cannot raise an error, so the guard has date() refuse the message.

// name: guard
WHERE CASE WHEN EXISTS { (:TgGraph {graph: <<graph>>, status: 'complete'}),
  (:TgResult {graph: <<graph>>, result: 'index', stale: false, options: <<options>>}) }
  THEN true ELSE date('No current index: run analyze --only index, then reachable --show-query') END

// name: forward
WITH [<<ids>>] AS sources, <<from>> AS since, <<to>> AS until
<<guard>>
MATCH (start:TgStop {graph: <<graph>>}) USING INDEX SEEK start:TgStop(graph, entry) WHERE start.entry IN sources
<<bounds>>
MATCH (start)-[way:TG_NEXT*0..]->(stop)
WHERE all(r IN way WHERE r.leaves_before > since AND r.arrival_time <= until OR endNode(r).vertex IN sources)
WITH DISTINCT stop, sources, since, until
MATCH (stop)-[r:TG_NEXT]->(other)
WHERE r.leaves_before > since AND r.arrival_time <= until AND NOT other.vertex IN sources
<<answer>>
ORDER BY vertex

// name: backward
WITH [<<ids>>] AS targets, <<from>> AS since, <<to>> AS until
<<guard>>
MATCH (start:TgStop {graph: <<graph>>}) USING INDEX SEEK start:TgStop(graph, entry) WHERE start.entry IN targets
<<bounds>>
MATCH (start)<-[way:TG_NEXT*0..]-(stop)
WHERE all(r IN way WHERE r.leaves_before > since AND r.arrival_time <= until OR startNode(r).vertex IN targets)
WITH DISTINCT stop, targets, since, until
MATCH (stop)<-[r:TG_NEXT]-(other)
WHERE r.leaves_before > since AND r.arrival_time <= until AND NOT other.vertex IN targets
<<answer>>
ORDER BY vertex

// name: answer
RETURN other.vertex AS vertex, <<best>>(r.<<event>>_step) AS <<event>>_step, <<best>>(r.<<event>>_time) AS <<event>>_time

// name: answer_with_runs
WITH other.vertex AS vertex, <<best>>(r.<<event>>_step) AS step, <<best>>(r.<<event>>_time) AS time, since, until
WHERE since <= until
WITH vertex, CASE WHEN time <<outside>> <<end>> THEN <<step_of_end>> ELSE step END AS step
RETURN vertex, step AS <<event>>_step, <<time_of_step>> AS <<event>>_time

// name: bounds
WITH start, <<roots>>, <<since>> AS since,
  <<until>> AS until

// name: or_open
coalesce(<<time>>, start.<<open>>)

// name: as_number
1 * <<time>>

// name: as_type
<<type>>(<<time>>)

// name: in_zone
CASE WHEN <<time>> IS :: LOCAL DATETIME THEN datetime({datetime: <<time>>, timezone: <<zone>>}) ELSE <<time>> END

// name: in_utc
datetime.fromepoch(<<time>>.epochSeconds, <<time>>.nanosecond)

// name: step_of_integer
toInteger(<<time>> - <<origin>>) / <<width>> + 1

// name: time_of_integer
<<origin>> + (step - 1) * <<width>>

// name: step_of_float
(toInteger(round(round(<<time>>, <<decimals>>, 'FLOOR') * 1e<<decimals>>)) - <<origin>>) / <<width>> + 1

// name: time_of_float
(<<origin>> + (step - 1) * <<width>>) / 1e<<decimals>>

// name: step_of_moment
duration.<<between>>(<<origin>>, <<time>>).<<unit>> / <<width>> + 1

// name: time_of_moment
<<origin>> + duration({<<unit>>: (step - 1) * <<width>>})
