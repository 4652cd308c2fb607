"""Where rows come from: files, frames, workbooks and the database's own tables."""
