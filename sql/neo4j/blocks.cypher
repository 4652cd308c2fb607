// A TgBlock node holds some rows of a table as an Arrow stream. It is piece 0, 1, … of a series.

// name: add
UNWIND $blocks AS block
CREATE (b:TgBlock {graph: $graph})
SET b += block

// name: pieces
MATCH (b:TgBlock {graph: $graph, series: $series})
USING INDEX SEEK b:TgBlock(graph, series, piece)
WHERE $start <= b.piece < $stop
RETURN b.data AS data
ORDER BY b.piece

// name: contacts
// The catalog is read last: if it is still the caller's edition, no block went missing meanwhile.
MATCH (b:TgBlock {graph: $graph})
USING INDEX SEEK b:TgBlock(graph, last_step, first_step)
WHERE b.last_step >= $first_step AND b.first_step <= $last_step
RETURN b.series AS series, b.piece AS piece, b.data AS data, null AS record, null AS shelves
UNION ALL
MATCH (c:TgCatalog {graph: $graph})
RETURN null AS series, null AS piece, null AS data, c.record AS record, c.shelves AS shelves

// name: sweep
// $pieces gives the length of each series that is in use.
MATCH (b:TgBlock {graph: $graph})
USING INDEX SEEK b:TgBlock(graph, series, piece)
WHERE b.series IS NOT NULL AND b.piece IS NOT NULL AND b.piece >= coalesce($pieces[b.series], 0)
WITH b LIMIT $limit
WITH b, EXISTS { (b)--() } AS linked
FOREACH (_ IN CASE WHEN linked THEN [1] END | SET b:TgRetired REMOVE b:TgBlock, b.data)
FOREACH (_ IN CASE WHEN NOT linked THEN [1] END | DELETE b)
RETURN count(*) AS count
