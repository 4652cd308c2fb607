// A column of the user's times as numbers since 1970, for a statement of source.cypher. As there, {} is
// NULL. False is a value that does not fit; one of another type is never between the bounds.

// name: column
collect(CASE
  WHEN $lowest[<<position>>] <= <<v>> <= $highest[<<position>>] THEN <<number>>
  WHEN <<v>> IS NULL THEN {}
  ELSE false
END)

// name: days
duration.inDays(date('1970-01-01'), <<v>>).days

// name: nanoseconds
<<instant>>.epochMillis * 1000000 + <<v>>.nanosecond % 1000000

// name: microseconds
CASE WHEN <<v>>.nanosecond % 1000 = 0 THEN <<instant>>.epochMillis * 1000 + <<v>>.microsecond % 1000 ELSE false END

// name: in_utc
datetime({datetime: <<v>>, timezone: 'Z'})
