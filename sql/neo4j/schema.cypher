// A statement named tg_… creates the index of that name.

// name: tg_catalog
CREATE CONSTRAINT tg_catalog IF NOT EXISTS FOR (n:TgCatalog) REQUIRE n.graph IS UNIQUE

// name: tg_block
CREATE INDEX tg_block IF NOT EXISTS FOR (n:TgBlock) ON (n.graph, n.series, n.piece)

// name: tg_block_steps
CREATE INDEX tg_block_steps IF NOT EXISTS FOR (n:TgBlock) ON (n.graph, n.last_step, n.first_step)

// name: tg_graph
CREATE INDEX tg_graph IF NOT EXISTS FOR (n:TgGraph) ON (n.graph)

// name: tg_edge
CREATE INDEX tg_edge IF NOT EXISTS FOR ()-[r:TG_EDGE]-() ON (r.graph, r.last_step, r.step)

// name: tg_contact
CREATE INDEX tg_contact IF NOT EXISTS FOR ()-[r:TG_CONTACT]-() ON (r.graph, r.last_step, r.step)

// name: on_nodes
CREATE INDEX <<name>> IF NOT EXISTS FOR (n:<<label>>) ON (<<properties>>)

// name: property
n.<<name>>

// name: states
SHOW INDEXES YIELD name, state
WHERE name IN $names
RETURN name, state

// name: drop
DROP INDEX <<name>> IF EXISTS

// name: await
UNWIND $names AS name
CALL db.awaitIndex(name, 3600)
RETURN count(*) AS online
