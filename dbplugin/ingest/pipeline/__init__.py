"""From a source's rows to a stored graph: read, place in steps, build, append, follow."""
