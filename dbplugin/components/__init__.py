"""Connected components of snapshots, and those that persist (PICCNIC)."""
