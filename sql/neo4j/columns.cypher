// Pieces of the statements that write rows. Each of $columns has `values`; those of a time or a duration
// count from its `zero`, `per_second` to the second.

// name: decoded
[c IN $columns | CASE WHEN c.zero IS NULL THEN c.values ELSE [
  ticks IN c.values | CASE WHEN ticks IS NOT NULL THEN c.zero + duration({
    seconds: ticks / c.per_second,
    nanoseconds: ticks % c.per_second * (1000000000 / c.per_second)
  }) END
] END] AS columns

// name: graph
graph: $graph

// name: entry
<<name>>: columns[<<column>>][i]

// name: shared_entry
<<name>>: columns[<<column>>][$positions[<<positions>>][i]]
