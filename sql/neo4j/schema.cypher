// Each statement has the name of the index that it creates.

// name: tg_catalog
CREATE CONSTRAINT tg_catalog IF NOT EXISTS FOR (n:TgCatalog) REQUIRE n.graph IS UNIQUE

// name: tg_block
CREATE INDEX tg_block IF NOT EXISTS FOR (n:TgBlock) ON (n.graph, n.series, n.piece)

// name: tg_block_steps
CREATE INDEX tg_block_steps IF NOT EXISTS FOR (n:TgBlock) ON (n.graph, n.last_step, n.first_step)

// name: tg_graph
CREATE INDEX tg_graph IF NOT EXISTS FOR (n:TgGraph) ON (n.graph)

// name: tg_vertex
CREATE INDEX tg_vertex IF NOT EXISTS FOR (n:TgVertex) ON (n.graph)

// name: tg_vertex_id
CREATE INDEX tg_vertex_id IF NOT EXISTS FOR (n:TgVertex) ON (n.graph, n.id)

// name: tg_edge
CREATE INDEX tg_edge IF NOT EXISTS FOR ()-[r:TG_EDGE]-() ON (r.graph, r.last_step, r.step)

// name: tg_parameter
CREATE INDEX tg_parameter IF NOT EXISTS FOR (n:TgParameter) ON (n.graph)

// name: tg_profile_run
CREATE INDEX tg_profile_run IF NOT EXISTS FOR (n:TgProfileRun) ON (n.graph)

// name: tg_pcc
CREATE INDEX tg_pcc IF NOT EXISTS FOR (n:TgPcc) ON (n.graph)

// name: tg_bad_row
CREATE INDEX tg_bad_row IF NOT EXISTS FOR (n:TgBadRow) ON (n.graph)

// name: online
SHOW INDEXES YIELD name, state
WHERE state = 'ONLINE'
RETURN name

// name: await
UNWIND $names AS name
CALL db.awaitIndex(name, 3600)
RETURN count(*) AS online
