"""How central each vertex is to the journeys of a window."""
