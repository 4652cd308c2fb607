"""The span of an element."""

Span = tuple[int, int]
