"""The values that every layer shares. Nothing here reads a database or compiles a kernel."""
