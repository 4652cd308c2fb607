"""What `load` refuses to go past. docs/limits.md states the same figures."""

LINE_LENGTH = 2**24
"""Characters in one line of a text file."""
QUOTED_LINES = 1000
"""Lines that one quoted cell may span."""
JSON_LENGTH = 2**29
"""Characters in a JSON document, which is parsed whole. JSON Lines has no such limit."""
VERTICES = 100_000_000
STEPS = 2**53
"""Past this a step is no longer exact as a double, which is what many clients make of it."""
TICK = 2**63 - 2
"""The largest magnitude of a time in ticks. The ends of the 64-bit range are markers."""
LAST_SECOND = 253_402_300_799
"""The end of the year 9999, in seconds since 1970."""
