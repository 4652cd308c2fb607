// The queries that the report shows. They name the graph, so that they run as they are when pasted.

// name: parameters
MATCH (p:TgParameter {graph: <<graph>>})
RETURN p.parameter AS parameter, p.value AS value,
       p.witness_src AS witness_src, p.witness_dst AS witness_dst,
       p.witness_first_step AS witness_first_step, p.witness_last_step AS witness_last_step
ORDER BY parameter

// name: activity
MATCH ()-[e:TG_EDGE {graph: <<graph>>}]->()
UNWIND range(e.step, e.last_step) AS step
RETURN step, count(*) AS edges
ORDER BY step

// name: profiles
MATCH (r:TgProfileRun {graph: <<graph>>})
WHERE r.value > 0
UNWIND range(r.first_step, r.last_step) AS step
RETURN r.parameter AS parameter, step, r.value + r.slope * (step - r.first_step) AS value
ORDER BY parameter, step

// name: front
MATCH (c:TgPcc {graph: <<graph>>, dominant: true})
RETURN c.pcc AS pcc, c.size AS size, c.length AS length,
       c.first_step AS first_step, c.last_step AS last_step
ORDER BY size DESC

// name: bands
MATCH (v)-[:TG_IN_PCC]->(c:TgPcc {graph: <<graph>>, dominant: true})
RETURN c.pcc AS pcc, c.first_step AS first_step, c.last_step AS last_step, <<vertex>> AS vertex
ORDER BY pcc, vertex

// name: reach
MATCH (v:TgVertex {graph: <<graph>>})
WHERE v.reaches IS NOT NULL
RETURN v.id AS vertex, v.reaches AS reaches, v.reached_by AS reached_by
ORDER BY reaches DESC, vertex

// name: spread
MATCH (c:TgCoverage {graph: <<graph>>})
RETURN c.coverage AS coverage, c.connected_at AS connected_at, c.temporal_diameter AS temporal_diameter
ORDER BY coverage

// name: periods
MATCH (p:TgPeriod {graph: <<graph>>})
RETURN p.first_step AS first_step, p.last_step AS last_step, sum(p.reaches) AS pairs
ORDER BY first_step

// name: centrality
MATCH (v:TgVertex {graph: <<graph>>})
WHERE v.betweenness IS NOT NULL
RETURN v.id AS vertex, v.closeness_foremost AS closeness_foremost, v.closeness_fastest AS closeness_fastest,
       v.closeness_shortest AS closeness_shortest, v.betweenness AS betweenness
ORDER BY betweenness DESC, vertex
