"""Single columns read exactly: ids, numbers, dates and times."""
