// A graph's TgCatalog node holds its record, the list of its blocks, and the name of its one writer.

// name: newest_format
MATCH (c:TgCatalog)
RETURN max(c.format) AS format

// name: records
MATCH (c:TgCatalog)
WHERE c.record IS NOT NULL
RETURN c.record AS record
ORDER BY c.graph

// name: entry
MATCH (c:TgCatalog {graph: $graph})
RETURN c.record AS record, c.shelves AS shelves

// name: lock
// Writing to the node locks it until the transaction ends, so what is read after that is current.
MERGE (c:TgCatalog {graph: $graph})
SET c.locked = true
REMOVE c.locked
RETURN properties(c) AS entry

// name: update
MATCH (c:TgCatalog {graph: $graph})
SET c += $changes

// name: take_turn
MATCH (c:TgCatalog {graph: $graph})
SET c.locked = true
REMOVE c.locked
WITH c
WHERE c.writer = $writer
WITH c, c.turn >= $turn AS taken
SET c.turn = $turn
RETURN taken

// name: release
MATCH (c:TgCatalog {graph: $graph})
REMOVE c.writer, c.turn
WITH c
WHERE c.record IS NULL AND c.unfinished IS NULL AND NOT EXISTS { (c)--() }
DELETE c
