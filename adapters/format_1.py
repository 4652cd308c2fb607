"""What a SQL database of format 1 shows. A graph's first write adds the rest."""

VIEWS = (
    *("vertices", "steps", "edges", "bad_rows"),
    *("parameters", "profile", "closure", "reach", "pcc", "pcc_members"),
)
ROUTINES = {"duckdb": ("window", "reachable")}
LATER_COLUMNS = {"max_wait": "bigint", "travel": "boolean DEFAULT false", "timezone": "text"}
"""Those that its list of graphs lacks, each with its definition."""
